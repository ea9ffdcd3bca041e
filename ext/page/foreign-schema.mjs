// Makes up for what the program that wrote a database had, and SQLite's WebAssembly build lacks.
/** @import { Database, Sqlite3Static, WasmPointer } from "@sqlite.org/sqlite-wasm" */
import { quoted } from "./sql.mjs";

// SQLite knows a shadow table only if it has the module.
const SHADOW_SUFFIXES = new Map([
  ["fts3", ["content", "segments", "segdir", "stat"]],
  ["fts4", ["content", "segments", "segdir", "stat", "docsize"]],
  ["geopoly", ["node", "parent", "rowid"]],
]);
const MODULE = /^CREATE VIRTUAL TABLE .*?\bUSING\s+["'`[]?(\w+)/is;
const OWNS_NO_CONTENT = /[(,]\s*content\s*=/i;
/** Marks a table that is an ordinary one only in the copy. */
export const WAS_VIRTUAL = "/* virtual in the file */";

/** @type {WasmPointer | undefined} */
let supplyCollation;

/**
 * Gives the order of the bytes to each collation that is missing, such as Android's LOCALIZED. An
 * index in the file has another order, so such a column can be read through, but not looked up.
 * @param {Sqlite3Static} sqlite3
 * @param {Database} db
 */
export function standInForCollations({ capi, wasm }, db) {
  /** @type {(context: number, size: number, a: number, otherSize: number, b: number) => number} */
  const compare = (_, size, a, otherSize, b) => {
    const heap = wasm.heap8u();
    for (let at = 0; at < size && at < otherSize; at++)
      if (heap[a + at] !== heap[b + at]) return heap[a + at] - heap[b + at];
    return size - otherSize;
  };
  /** @type {(context: number, connection: number, encoding: number, name: number) => void} */
  const supply = (_, connection, __, name) => {
    const missing = wasm.cstrToJs(name) ?? "";
    capi.sqlite3_create_collation_v2(connection, missing, capi.SQLITE_UTF8, 0, compare, 0);
  };
  supplyCollation ??= wasm.installFunction("v(ppip)", supply);
  db.checkRc(capi.sqlite3_collation_needed(db, 0, supplyCollation));
}

/**
 * Takes the shadow tables of missing modules out of the copy's schema. An FTS3 or FTS4 table that
 * holds its own text becomes an ordinary table.
 * @param {Database} db
 */
export function dropShadowTables(db) {
  const tables = db
    .selectArrays("SELECT name, sql FROM sqlite_schema WHERE type = 'table'")
    .map((row) => row.map(String));
  /** @param {string} name */
  const forget = (name) =>
    db.exec("DELETE FROM sqlite_schema WHERE tbl_name = ?", { bind: [name] });
  db.exec("PRAGMA writable_schema = ON");
  for (const [name, sql] of tables) {
    for (const suffix of SHADOW_SUFFIXES.get(MODULE.exec(sql)?.[1].toLowerCase() ?? "") ?? []) {
      const shadow = `${name}_${suffix}`;
      if (suffix !== "content") forget(shadow);
      else if (!OWNS_NO_CONTENT.test(sql) && tables.some(([other]) => other === shadow)) {
        forget(name);
        renameContent(db, shadow, name);
      }
    }
  }
  db.exec("PRAGMA writable_schema = RESET");
}

/**
 * The content table has the docid, and then the columns as `c0title`, `c1body` and so on.
 * @param {Database} db
 * @param {string} content
 * @param {string} name
 */
function renameContent(db, content, name) {
  const [, ...columns] = db.selectValues("SELECT name FROM pragma_table_info(?)", [content]);
  const names = columns.map((column, n) =>
    quoted(String(column).replace(new RegExp(`^c${n}`), "")),
  );
  db.exec("UPDATE sqlite_schema SET name = ?1, tbl_name = ?1, sql = ?2 WHERE name = ?3", {
    bind: [
      name,
      `CREATE TABLE ${quoted(name)}(docid INTEGER PRIMARY KEY, ${names.join()} ${WAS_VIRTUAL})`,
      content,
    ],
  });
}
