// Where the built library lives. The folder's name keeps one platform from loading another's.
"use strict";

const path = require("node:path");

/** @type {Record<string, string | undefined>} */
const SUFFIXES = { win32: "dll", darwin: "dylib" };

const thisPlatform = `${process.platform}-${process.arch}`;

/**
 * @param {string} platform such as linux-x64
 * @returns {string}
 */
function libraryPath(platform) {
  const suffix = SUFFIXES[platform.split("-")[0]] ?? "so";
  return path.join(__dirname, "lib", platform, `zfunc.${suffix}`);
}

module.exports = { libraryPath, thisPlatform };
