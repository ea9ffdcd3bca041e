// Turns the files that were picked into a database, and lists what can be searched in it.
/** @import { Database, Sqlite3Static } from "@sqlite.org/sqlite-wasm" */
/** @import { Imported, Offer, Opened, Table } from "./messages.mjs" */
import { importDocuments, topNamesOf } from "./documents.mjs";
import { bytesOf } from "./file-bytes.mjs";
import { isDocument, isHidden, isInFolder, isMarkup, isSpreadsheet } from "./file-kinds.mjs";
import { namesOfIndexes } from "./indexing.mjs";
import { guessMarkup } from "./markup.mjs";
import { quoted, reasonOf } from "./sql.mjs";
import { importSqlite, isSqlite } from "./sqlite-file.mjs";
import { importText } from "./text-file.mjs";
import { counted } from "./wording.mjs";

const ROWS_TO_FIND_TEXT_IN = 1000;
const TEXTS_TO_GUESS_MARKUP_FROM = 50;

/**
 * @param {Sqlite3Static} sqlite3
 * @param {Offer} offer
 * @returns {Promise<{ db: Database, opened: Opened }>}
 */
export async function open(sqlite3, { files, hasHeader }) {
  if (!files.length) throw new Error("The folder has no files.");
  const single = singleFileOf(files);
  const name = single?.file.name ?? nameOfSeveral(files);
  const db = new sqlite3.oo1.DB();
  try {
    const {
      note,
      importing,
      isDelimited = false,
      isPlainText,
    } = await (single ? importFile(sqlite3, db, single, hasHeader) : importDocuments(db, files));
    const { tables, remark } = tablesOf(db, isPlainText ? () => "" : guessMarkup);
    // In a new database a second run imports nothing twice, and no table of the reader's is hurt.
    const preamble = importing ? `.open :memory:\n.load ./zfunc\n${importing}` : ".load ./zfunc\n";
    return { db, opened: { name, note: note + remark, isDelimited, preamble, tables } };
  } catch (error) {
    db.close();
    throw new Error(`Cannot open “${name}”. ${reasonOf(error)}`, { cause: error });
  }
}

/**
 * The one file that holds the rows, with its log if it is a database. There is none if each file
 * is to be a row.
 * @param {File[]} files
 */
function singleFileOf(files) {
  const [file, ...others] = files.filter(
    ({ name }) => !/-(wal|shm)$/.test(name) && !isHidden(name),
  );
  const log = files.find(({ name }) => name.endsWith("-wal"));
  if (!file || others.length || (log && log.name !== `${file.name}-wal`)) return undefined;
  const isRow = isInFolder(file.name) ? isDocument(file.name) : isMarkup(file.name);
  return isRow ? undefined : { file, log };
}

/** @param {File[]} files */
function nameOfSeveral(files) {
  const names = topNamesOf(files);
  return names.length === 1 ? names[0] : counted(files.length, "file");
}

/**
 * @param {Sqlite3Static} sqlite3
 * @param {Database} db
 * @param {{ file: File, log?: File }} single
 * @param {boolean} hasHeader
 * @returns {Promise<Imported>}
 */
async function importFile(sqlite3, db, { file, log }, hasHeader) {
  if (!file.size) throw new Error("It is empty.");
  const bytes = await bytesOf(file);
  if (isSpreadsheet(file.name, bytes))
    throw new Error("It is a spreadsheet's own file. Save it as CSV, and open that.");
  if (!isSqlite(bytes)) return importText(db, file.name, bytes, hasHeader);
  return { note: importSqlite(sqlite3, db, bytes, log && (await bytesOf(log))) };
}

/**
 * The largest table comes first. Views are left out, as one can run for ever.
 * @param {Database} db
 * @param {typeof guessMarkup} markupOf
 */
function tablesOf(db, markupOf) {
  const names = db.selectValues(
    `SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'
     EXCEPT SELECT name FROM pragma_table_list WHERE type = 'shadow'`,
  );
  const hidden = namesOfIndexes(db);
  const tables = [];
  let remark = "";
  for (const name of names.map(String).filter((name) => !hidden.includes(name))) {
    try {
      tables.push(describe(db, name, markupOf));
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
 * @param {typeof guessMarkup} markupOf
 * @returns {Table}
 */
function describe(db, name, markupOf) {
  const table = `main.${quoted(name)}`;
  /** @param {string} column */
  const describeColumn = (column) => {
    const texts = db.selectValues(
      `SELECT value FROM (SELECT ${quoted(column)} AS value FROM ${table} LIMIT ${ROWS_TO_FIND_TEXT_IN})
       WHERE typeof(value) = 'text' LIMIT ${TEXTS_TO_GUESS_MARKUP_FROM}`,
    );
    return { name: column, holdsText: texts.length > 0, markup: markupOf(texts.map(String)) };
  };
  const columns = db
    .selectValues("SELECT name FROM pragma_table_xinfo(?) WHERE hidden <> 1", [name])
    .map((column) => describeColumn(String(column)));
  return { name, columns, rows: Number(db.selectValue(`SELECT count(*) FROM ${table}`)) };
}
