// Turns the files that were picked into a database, and lists what can be searched in it.
/** @import { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm" */
/** @import { Opened, Table } from "./messages.mjs" */
import { namesOfIndexes } from "./indexing.mjs";
import { quoted, reasonOf } from "./sql.mjs";
import { importSqlite, isSqlite } from "./sqlite-file.mjs";
import { importText } from "./text-file.mjs";

const MOST_MEGABYTES = 250;

/**
 * @param {Sqlite3Static} sqlite3
 * @param {File[]} files one file, or a database with its -wal and -shm files
 * @returns {Promise<{ db: Database, opened: Opened }>}
 */
export async function open(sqlite3, files) {
  const [file, ...others] = files.filter(({ name }) => !/-(wal|shm)$/.test(name));
  const log = files.find(({ name }) => name.endsWith("-wal"));
  if (!file || others.length || (log && log.name !== `${file.name}-wal`))
    throw new Error("Open one file at a time, or a database together with its -wal file.");
  const db = new sqlite3.oo1.DB();
  try {
    if (!file.size) throw new Error("It is empty.");
    const bytes = await bytesOf(file);
    const { note, importing } = isSqlite(bytes)
      ? { note: importSqlite(sqlite3, db, bytes, log && (await bytesOf(log))), importing: "" }
      : importText(db, file.name, bytes);
    const { tables, remark } = tablesOf(db);
    const preamble = `.load ./zfunc\n${importing}`;
    return { db, opened: { name: file.name, note: note + remark, preamble, tables } };
  } catch (error) {
    db.close();
    throw new Error(`Cannot open “${file.name}”. ${reasonOf(error)}`, { cause: error });
  }
}

/** @param {File} file */
async function bytesOf(file) {
  if (file.size > MOST_MEGABYTES * 1e6)
    throw new Error(`It is over ${MOST_MEGABYTES} MB, the most that this page takes into memory.`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error("The browser cannot read it. It may be a folder, or have just changed.");
  });
  return new Uint8Array(buffer);
}

/**
 * The largest table comes first. Views are left out, as one can run for ever.
 * @param {Database} db
 */
function tablesOf(db) {
  const names = db.selectValues(
    `SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'
     EXCEPT SELECT name FROM pragma_table_list WHERE type = 'shadow'`,
  );
  const hidden = namesOfIndexes(db);
  const tables = [];
  let remark = "";
  for (const name of names.map(String).filter((name) => !hidden.includes(name))) {
    try {
      tables.push(describe(db, name));
    } catch (error) {
      remark += ` The table “${name}” is left out. ${reasonOf(error)}`;
    }
  }
  if (!tables.length) throw new Error(remark.trim() || "It has no tables.");
  return { tables: tables.sort((a, b) => b.rows - a.rows), remark };
}

/**
 * @param {Database} db
 * @param {string} name
 * @returns {Table}
 */
function describe(db, name) {
  const table = `main.${quoted(name)}`;
  /** @param {string} column */
  const holdsText = (column) =>
    !!db.selectValue(
      `SELECT 1 FROM (SELECT typeof(${quoted(column)}) AS type FROM ${table} LIMIT 1000)
       WHERE type = 'text'`,
    );
  const columns = db
    .selectValues("SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 1", [name])
    .map((column) => ({ name: String(column), holdsText: holdsText(String(column)) }));
  return { name, columns, rows: Number(db.selectValue(`SELECT count(*) FROM ${table}`)) };
}
