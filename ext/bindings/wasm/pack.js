// Writes lib/packed.mjs from the module named on the command line, or an empty one without it.
// Inside JavaScript the module needs no URL, so it gets through any bundler without settings. It is
// gzipped first, as base64 would otherwise cost a third more to download.
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const { gzipSync } = require("node:zlib");

const [binary] = process.argv.slice(2);
const best = { level: 9, memLevel: 6 }; // short blocks, as each table wants a code of its own
const text = binary ? gzipSync(fs.readFileSync(binary), best).toString("base64") : "";
const folder = path.join(__dirname, "lib");
fs.mkdirSync(folder, { recursive: true });
fs.writeFileSync(path.join(folder, "packed.mjs"), `export default "${text}";\n`);
