// Serves the files of one folder on loopback. Usage: serve.js FOLDER PORT, where 0 is any free port.
"use strict";

const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
const [folder, port] = process.argv.slice(2);

const server = http.createServer((request, response) => {
  const name = request.url?.split("?")[0].slice(1) || "index.html";
  if (!fs.existsSync(folder) || !fs.readdirSync(folder).includes(name)) {
    response.writeHead(404).end();
    return;
  }
  response.setHeader("Content-Type", `${TYPES[path.extname(name)] ?? "text/plain"}; charset=utf-8`);
  response.end(fs.readFileSync(path.join(folder, name)));
});

server.on("error", ({ message }) => {
  process.stderr.write(`Cannot serve the page: ${message}. Try: make page PAGE_PORT=0\n`);
  process.exitCode = 1;
});

server.listen(Number(port), "127.0.0.1", () => {
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  process.stdout.write(`Open http://127.0.0.1:${address.port}/ (Ctrl-C stops the server)\n`);
});
