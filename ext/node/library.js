// Where the built library lives. The folder's name keeps one platform from loading another's.
"use strict";

const path = require("node:path");

/** @type {Record<string, string | undefined>} */
const SUFFIXES = { win32: "dll", darwin: "dylib" };

const platform = `${process.platform}-${process.arch}`;
const file = `zfunc.${SUFFIXES[process.platform] ?? "so"}`;

module.exports = {
  platform,
  libraryPath: path.join(__dirname, "lib", platform, file),
};
