// Holds the database, and answers the page's requests in order.
/** @import { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm" */
/** @import { Reply, Request } from "./messages.mjs" */
import init from "@sqlite.org/sqlite-wasm";
import wasmBinary from "@sqlite.org/sqlite-wasm/sqlite3.wasm";
import { load } from "../loaders/wasm/index.mjs";
import { open } from "./open.mjs";
import { find } from "./search.mjs";
import { reasonOf } from "./sql.mjs";

async function start() {
  const module = await WebAssembly.compile(wasmBinary);
  // Emscripten's hook spares a fetch. SQLite does not promise to keep it, so its version is pinned.
  const initWith = /** @type {(settings: object) => Promise<Sqlite3Static>} */ (init);
  const sqlite3 = await initWith({
    /** @type {(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void) => void} */
    instantiateWasm: (imports, done) => done(new WebAssembly.Instance(module, imports)),
  });
  await load(sqlite3);
  return sqlite3;
}

const started = start();
/** @type {Database | undefined} */
let current;

/** @param {Request} request */
async function resultOf(request) {
  const sqlite3 = await started.catch((error) => {
    throw new Error(`SQLite with zfunc cannot start in this browser. ${reasonOf(error)}`);
  });
  if ("search" in request) {
    if (!current) throw new Error("No file is open.");
    return find(current, request.search);
  }
  // The old database goes only now, so that a bad file costs nothing.
  const { db, opened } = await open(sqlite3, request.open);
  current?.close();
  current = db;
  return opened;
}

/** @param {Reply} reply */
const send = (reply) => postMessage(reply);

let queue = Promise.resolve();
addEventListener("message", ({ data }) => {
  queue = queue
    .then(async () => send({ result: await resultOf(data) }))
    .catch((error) => send({ problem: reasonOf(error) }));
});
