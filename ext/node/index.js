// Loads zfunc into a connection of any SQLite driver that has loadExtension.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const { libraryPath, platform } = require("./library.js");

const HOW_TO_BUILD =
  `To build it for ${platform}, install make, a C compiler and SQLite's headers ` +
  `(Debian: libsqlite3-dev), and run: node "${path.join(__dirname, "build.js")}"`;

/** @returns {string} */
function getLoadablePath() {
  if (!fs.existsSync(libraryPath)) {
    throw new Error(`sqlite-zfunc has no library for this platform. ${HOW_TO_BUILD}`);
  }
  return libraryPath;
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
    const advice = `The library may be for another platform. ${HOW_TO_BUILD}`;
    throw new Error(`sqlite-zfunc could not be loaded: ${reason}. ${advice}`, { cause });
  }
}

module.exports = { getLoadablePath, load };
