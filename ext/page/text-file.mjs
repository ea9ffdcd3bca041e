// Fills a database from a CSV, JSON or text file.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
/** @import { Imported } from "./messages.mjs" */
/** @import { TextTable } from "./table.mjs" */
import { LINE_END } from "./csv.mjs";
import { isJson, isNamedTable } from "./file-kinds.mjs";
import { importJson } from "./json-file.mjs";
import { quoted } from "./sql.mjs";
import { tableOf } from "./table.mjs";

/**
 * @param {Database} db
 * @param {string} name
 * @param {Uint8Array} bytes
 * @param {boolean} hasHeader
 * @returns {Imported}
 */
export function importText(db, name, bytes, hasHeader) {
  const { text, remark } = decode(db, bytes);
  if (!text.trim()) throw new Error("It holds only blank lines.");
  if (isJson(name)) {
    const { note, importing } = importJson(db, name, text);
    return { note: note + remark, importing };
  }
  const delimited = tableOf(text, isNamedTable(name), hasHeader);
  const table = delimited ?? linesOf(text);
  fill(db, table.columns, table.rows);
  const isUtf8 = !remark && !bytes.includes(0);
  const creating = `${creatingOf(table.columns)};\n`;
  // The shell takes the first row for the names, unless the table is there already.
  const importing =
    table.plainDelimiter && isUtf8
      ? (hasHeader ? "" : creating) + importCommands(name, table.plainDelimiter)
      : `-- The file's rows go into this table.\n${creating}`;
  return { note: table.note + remark, importing, isDelimited: !!delimited };
}

/**
 * @param {string} name
 * @param {string} delimiter
 */
function importCommands(name, delimiter) {
  // The shell would run a name that starts with a vertical bar.
  const file = JSON.stringify(`./${name}`);
  if (delimiter === ",") return `.import --csv ${file} data\n`;
  return `.mode csv\n.separator ${JSON.stringify(delimiter)}\n.import ${file} data\n.mode list\n`;
}

/** @param {string[]} columns */
const creatingOf = (columns) => `CREATE TABLE data(${columns.map(quoted).join(", ")})`;

/**
 * @param {string} text
 * @returns {TextTable}
 */
function linesOf(text) {
  const lines = text.split(LINE_END).filter((line) => line.trim());
  return { columns: ["line"], rows: lines.map((line) => [line]), note: "Each line is a row." };
}

/**
 * @param {Database} db
 * @param {Uint8Array} bytes
 */
function decode(db, bytes) {
  /** @param {string} call */
  const textFrom = (call) => {
    const utf8 = db.selectValue(`SELECT CAST(${call} AS BLOB)`, [bytes]);
    const text = utf8 instanceof Uint8Array ? new TextDecoder().decode(utf8) : "";
    // Any bytes are valid Windows-1252, so control characters must tell.
    // eslint-disable-next-line no-control-regex
    const control = text.search(/[\0-\x06]/);
    if (control < 0) return text;
    const line = text.slice(0, control).split(LINE_END).length;
    throw new Error(
      `It is no SQLite database, and line ${line} has a NUL or another control character, ` +
        "as in a binary file or in UTF-16 without a byte-order mark. " +
        "Save a spreadsheet as CSV, and text as UTF-8.",
    );
  };
  try {
    return { text: textFrom("ztext(?)"), remark: "" };
  } catch {
    const remark = " It is not UTF-8, so it was read as Windows-1252.";
    return { text: textFrom("ztext(?, 'windows-1252')"), remark };
  }
}

/**
 * @param {Database} db
 * @param {string[]} columns
 * @param {TextTable["rows"]} rows
 */
function fill(db, columns, rows) {
  db.exec(`BEGIN; ${creatingOf(columns)}`);
  const insert = db.prepare(`INSERT INTO data VALUES (${columns.map(() => "?").join()})`);
  try {
    for (const row of rows) insert.bind(columns.map((_, index) => row[index] ?? null)).stepReset();
  } finally {
    insert.finalize();
  }
  db.exec("COMMIT");
}
