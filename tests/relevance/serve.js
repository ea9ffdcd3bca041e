// Runs a peer from npm: node serve.js SCRIPT PACKAGE
// Reads lines of JSON: the documents, then queries. Answers a query with its ids, best first.
"use strict";

const readline = require("node:readline");

const [script, packageFolder] = process.argv.slice(2);
let search;

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const value = JSON.parse(line);
  if (search) process.stdout.write(JSON.stringify(search(value)) + "\n");
  else search = require(script)(packageFolder, value);
});
