// Holds the database, and answers the page's requests in order.
/** @import { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm" */
/** @import { Index } from "./indexing.mjs" */
/** @import { Choice, Progress, Reply, Request } from "./messages.mjs" */
import init from "@sqlite.org/sqlite-wasm";
import wasmBinary from "@sqlite.org/sqlite-wasm/sqlite3.wasm";
import { load } from "../bindings/wasm/index.mjs";
import { makeIndex } from "./indexing.mjs";
import { open } from "./open.mjs";
import { find } from "./search.mjs";
import { reasonOf } from "./sql.mjs";

const MILLISECONDS_BETWEEN_REPORTS = 100;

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
/** @type {{ key: string, index: Promise<Index> } | undefined} */
let indexed;

/** @param {Reply | Progress} message */
const send = (message) => postMessage(message);

/** The first report waits too, so that a small table shows none. */
function progressReporter() {
  let last = performance.now();
  /** @param {number} rowsIndexed */
  return (rowsIndexed) => {
    if (performance.now() - last < MILLISECONDS_BETWEEN_REPORTS) return;
    last = performance.now();
    send({ rowsIndexed });
  };
}

/**
 * A failure is kept too, so that it is not awaited again for each letter that is typed.
 * @param {Database} db
 * @param {Choice} choice
 */
function indexFor(db, { table, columns }) {
  const key = JSON.stringify([table, columns]);
  if (indexed?.key !== key) {
    const index = started.then((sqlite3) =>
      makeIndex(sqlite3, db, { table, columns }, progressReporter()),
    );
    indexed = { key, index };
  }
  return indexed.index;
}

/** @param {Request} request */
async function resultOf(request) {
  const sqlite3 = await started.catch((error) => {
    throw new Error(`SQLite with zfunc cannot start in this browser. ${reasonOf(error)}`);
  });
  if ("search" in request) {
    if (!current) throw new Error("No file is open.");
    const { query, page } = request.search;
    return find(current, await indexFor(current, request.search), query, page);
  }
  // The old database goes only now, so that a bad file costs nothing.
  const { db, opened } = await open(sqlite3, request.open);
  current?.close();
  current = db;
  indexed = undefined;
  return opened;
}

let queue = Promise.resolve();
addEventListener("message", ({ data }) => {
  queue = queue
    .then(async () => send({ result: await resultOf(data) }))
    .catch((error) => send({ problem: reasonOf(error) }));
});
