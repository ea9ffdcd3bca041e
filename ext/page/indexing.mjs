// Makes the zindex for a choice of table and columns, by SQL that the shell could run on the file.
/** @import { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm" */
/** @import { Choice } from "./messages.mjs" */
import { WAS_VIRTUAL } from "./foreign-schema.mjs";
import { quoted } from "./sql.mjs";

/**
 * Its names are quoted. A row of `table` belongs to a hit if its `key` equals the hit's.
 * @typedef {{ table: string, key: string, collation?: string, columns: Choice["columns"] }} Source
 */
/**
 * Its own name is not quoted.
 * @typedef {Source & { name: string, sql: string, milliseconds: number }} Index
 */

const OWN_TABLES = ["_zstate", "_zblocks", "_zchanges", "_zkeys"];
const USES_ZINDEX = /\bUSING\s+["'`[]?zindex\W*\(/i;
const ROWID_NAMES = ["rowid", "_rowid_", "oid"];
const BUILT_IN_COLLATION = /^(binary|nocase|rtrim)$/i;

/**
 * The indexes that came with the file, and their tables.
 * @param {Database} db
 */
export const namesOfIndexes = (db) =>
  db
    .selectArrays("SELECT name, sql FROM sqlite_schema WHERE type = 'table' AND NOT rootpage")
    .filter(([, sql]) => USES_ZINDEX.test(String(sql)))
    .flatMap(([name]) => ["", ...OWN_TABLES].map((suffix) => `${name}${suffix}`));

/**
 * A name that is free, as are those that an index would derive from it.
 * @param {Database} db
 * @param {string} wanted
 */
function freeName(db, wanted) {
  const taken = `SELECT 1 FROM sqlite_schema
    WHERE lower(name) = lower(?1) OR instr(lower(name), lower(?1) || '_z') = 1`;
  let name = wanted;
  for (let n = 2; db.selectValue(taken, [name]); n++) name = `${wanted}${n}`;
  return name;
}

/**
 * Gives nothing for a table that zindex refuses, or of which it could not look up every row.
 * @param {Database} db
 * @param {string} table
 * @returns {Pick<Source, "key" | "collation"> | undefined}
 */
function keyOf(db, table) {
  /** @param {string} sql */
  const list = (sql) => db.selectValues(sql, [table]).map(String);
  const [made] = list("SELECT sql FROM sqlite_schema WHERE name = ? AND rootpage");
  if (!made || made.includes(WAS_VIRTUAL)) return undefined;
  const keys = list("SELECT name FROM pragma_table_xinfo(?) WHERE pk").map(quoted);
  if (keys.length !== 1) {
    if (list("SELECT 1 FROM pragma_table_list(?) WHERE wr").length) return undefined;
    const columns = list("SELECT lower(name) FROM pragma_table_xinfo(?)");
    const key = ROWID_NAMES.find((name) => !columns.includes(name));
    return key ? { key } : undefined;
  }
  const [key] = keys;
  const [collation] = list(`SELECT coll FROM pragma_index_list(?) AS list,
    pragma_index_xinfo(list.name) WHERE origin = 'pk' AND seqno = 0`);
  if (collation && !BUILT_IN_COLLATION.test(collation)) return undefined;
  if (db.selectValue(`SELECT 1 FROM ${quoted(table)} WHERE ${key} IS NULL`)) return undefined;
  // The column's own collation may not be its key's.
  return /\bCOLLATE\b/i.test(made) ? { key, collation } : { key };
}

/**
 * The table itself if it can be indexed, and otherwise a copy of the columns.
 * @param {Database} db
 * @param {Choice} choice
 * @returns {{ source: Source, copying?: string }}
 */
function sourceFor(db, { table, columns }) {
  const named = columns.map(({ name, markup }) => ({ name: quoted(name), markup }));
  const keyed = keyOf(db, table);
  if (keyed) return { source: { ...keyed, table: quoted(table), columns: named } };
  const copy = quoted(freeName(db, `${table}_copy`));
  const plain = columns.map(({ markup }, place) => ({ name: `c${place + 1}`, markup }));
  return {
    source: { table: copy, key: "id", columns: plain },
    copying: `-- An index needs an ordinary table, and a key for each row.
DROP TABLE IF EXISTS ${copy};
CREATE TABLE ${copy}(id INTEGER PRIMARY KEY, ${plain.map(({ name }) => name).join(", ")});
INSERT INTO ${copy}
  SELECT NULL, ${named.map(({ name }) => name).join(", ")} FROM ${quoted(table)};\n`,
  };
}

/**
 * Runs a statement, and tells how many rows the queries inside it have given so far.
 * @param {Sqlite3Static} sqlite3
 * @param {Database} db
 * @param {string} sql
 * @param {(rows: number) => void} onProgress
 */
function runCountingRows({ capi }, db, sql, onProgress) {
  // SQLite's types leave out the last argument, which it insists on.
  const trace = /** @type {(...all: unknown[]) => number} */ (capi.sqlite3_trace_v2);
  let rows = 0;
  const count = () => {
    onProgress(++rows);
    return 0;
  };
  trace(db, capi.SQLITE_TRACE_ROW, count, 0);
  try {
    db.exec(sql);
  } finally {
    trace(db, 0, 0, 0);
  }
}

/**
 * Takes the place of the last index. Each is made in a transaction that stays open, so that nothing
 * of it is left once that is rolled back.
 * @param {Sqlite3Static} sqlite3
 * @param {Database} db
 * @param {Choice} choice
 * @param {(rows: number) => void} onProgress
 * @returns {Index}
 */
export function makeIndex(sqlite3, db, choice, onProgress) {
  const start = performance.now();
  db.exec(sqlite3.capi.sqlite3_get_autocommit(db) ? "BEGIN" : "ROLLBACK; BEGIN");
  const { source, copying = "" } = sourceFor(db, choice);
  if (copying) db.exec(copying);
  const name = freeName(db, `${choice.table}_search`);
  const columns = source.columns.map(({ name, markup }) => (markup ? `${name} ${markup}` : name));
  const creating = `CREATE VIRTUAL TABLE ${quoted(name)}
  USING zindex(${[source.table, ...columns].join(", ")});\n`;
  runCountingRows(sqlite3, db, creating, onProgress);
  // The name is free in the file, so this drops only what an earlier run in the shell made.
  const sql = `DROP TABLE IF EXISTS ${quoted(name)};\n${copying}${creating}`;
  return { ...source, name, sql, milliseconds: performance.now() - start };
}
