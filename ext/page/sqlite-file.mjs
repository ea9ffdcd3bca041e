// Fills a database from a copy of an SQLite file.
/** @import { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm" */
import { dropShadowTables, standInForCollations } from "./foreign-schema.mjs";

// Offsets in the file's header.
const WRITE_VERSION = 18;
const READ_VERSION = 19;
const ENCODING = 59;

/** @param {Uint8Array} bytes */
export const isSqlite = (bytes) =>
  String.fromCharCode(...bytes.subarray(0, 16)) === "SQLite format 3\0";

/**
 * Returns a note on how the file was read.
 * @param {Sqlite3Static} sqlite3
 * @param {Database} db
 * @param {Uint8Array} bytes
 * @param {Uint8Array} [log] the -wal file
 */
export function importSqlite(sqlite3, db, bytes, log) {
  const { capi, wasm } = sqlite3;
  if (bytes[ENCODING] === 2 || bytes[ENCODING] === 3)
    throw new Error(
      "It is a UTF-16 database, which SQLite cannot read in a browser. " +
        "Convert it with: sqlite3 old.db .dump | sqlite3 new.db",
    );
  const lacksLog = bytes[READ_VERSION] === 2 && !log;
  const image = log?.length ? withLogApplied(sqlite3, bytes, log) : bytes;
  // A database in memory cannot be in WAL mode.
  image[WRITE_VERSION] = image[READ_VERSION] = 1;
  const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
  const copy = wasm.allocFromTypedArray(image);
  db.checkRc(capi.sqlite3_deserialize(db, "main", copy, image.length, image.length, flags));
  db.exec("PRAGMA trusted_schema = OFF");
  standInForCollations(sqlite3, db);
  dropShadowTables(db);
  return lacksLog ? "If a -wal file lies beside it, open both at once for the latest rows." : "";
}

/**
 * Lets SQLite itself replay the log, in the files that its WebAssembly build keeps in memory.
 * @param {Sqlite3Static} sqlite3
 * @param {Uint8Array} bytes
 * @param {Uint8Array} log
 */
function withLogApplied({ capi, oo1 }, bytes, log) {
  capi.sqlite3_js_posix_create_file("/copy", bytes);
  capi.sqlite3_js_posix_create_file("/copy-wal", log);
  const db = new oo1.DB("/copy", "w");
  try {
    // There is no shared memory, and only this mode does without.
    db.exec("PRAGMA locking_mode = EXCLUSIVE; SELECT count(*) FROM sqlite_schema");
    return capi.sqlite3_js_db_export(db);
  } finally {
    db.close();
    // The API cannot delete a file, so shrink it.
    capi.sqlite3_js_posix_create_file("/copy", new Uint8Array(1));
  }
}
