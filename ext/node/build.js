// Builds the library for this platform, and puts it where index.js looks.
"use strict";

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { libraryPath } = require("./library.js");

const root = path.join(__dirname, "..", "..");
// npm reads the standard output of `npm pack --json`, so make writes to standard error.
execFileSync("make", ["-s"], { cwd: root, stdio: ["ignore", 2, 2] });
fs.mkdirSync(path.dirname(libraryPath), { recursive: true });
fs.copyFileSync(path.join(root, path.basename(libraryPath)), libraryPath);
