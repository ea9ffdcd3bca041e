// Builds the library, and puts it where index.js looks on the platform that it was built for.
"use strict";

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { libraryPath, thisPlatform } = require("./library.js");

const root = path.join(__dirname, "..", "..", "..");
const description = execFileSync("make", ["-s", "--no-print-directory", "describe-library"], {
  cwd: root,
  encoding: "utf8",
  stdio: ["ignore", "pipe", "inherit"],
});
const [, platform, built] = /^library: (\S+) \S+ (.*)$/m.exec(description) ?? [];
const destination = libraryPath(platform === "native" ? thisPlatform : platform);

// Writing into the old file would change the code under a process that has it loaded.
const draft = `${destination}.${process.pid}`;
fs.mkdirSync(path.dirname(destination), { recursive: true });
try {
  fs.copyFileSync(path.resolve(root, built), draft);
  fs.renameSync(draft, destination);
} finally {
  fs.rmSync(draft, { force: true });
}
