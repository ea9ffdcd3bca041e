// Loads zfunc into a connection of any SQLite driver that has loadExtension.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const { libraryPath, thisPlatform } = require("./library.js");

const HOW_TO_BUILD =
  `To build it for ${thisPlatform}, install make, a C compiler and SQLite's headers ` +
  `(Debian: libsqlite3-dev), and run: node "${path.join(__dirname, "build.js")}"`;

/** @returns {string} */
function getLoadablePath() {
  const file = libraryPath(thisPlatform);
  if (!fs.existsSync(file)) {
    throw new Error(`sqlite-zfunc has no library for this platform. ${HOW_TO_BUILD}`);
  }
  return file;
}

/**
 * Why the system cannot load the file, if it cannot. SQLite does not tell: it goes on to try other
 * names, and reports only that the last is not there.
 * @param {string} file
 * @returns {string | undefined}
 */
function systemObjection(file) {
  try {
    process.dlopen({ exports: {} }, file);
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    // A sound library fails here too, but only for not being an addon of Node's.
    if (code === "ERR_DLOPEN_FAILED" && !message.includes("self-register")) return message;
  }
  return undefined;
}

/**
 * @param {string} file
 * @param {string} reason the driver's
 * @returns {string}
 */
function explain(file, reason) {
  if (reason.includes("extension loading is not allowed")) {
    return `${reason}. With node:sqlite, open the database with { allowExtension: true }.`;
  }
  const objection = systemObjection(file);
  if (!objection) return reason;
  return `${reason}. The library may be for another platform (${objection}). ${HOW_TO_BUILD}`;
}

/**
 * @template Result
 * @param {{ loadExtension(path: string): Result }} db
 * @returns {Result}
 */
function load(db) {
  if (typeof db?.loadExtension !== "function") {
    throw new TypeError("sqlite-zfunc: load(db) needs a connection with a loadExtension method");
  }
  const file = getLoadablePath();
  try {
    return db.loadExtension(file);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`sqlite-zfunc could not be loaded: ${explain(file, reason)}`, { cause });
  }
}

module.exports = { getLoadablePath, load };
