// Fills a database from a CSV or text file.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
import { guessDelimiter, isTabbedTable, recordsOf } from "./csv.mjs";
import { quoted } from "./sql.mjs";

const MOST_COLUMNS = 500;
/** @type {Record<string, string>} */
const DELIMITER_NAMES = { ",": "commas", ";": "semicolons", "\t": "tabs" };

/**
 * Returns a note on how the file was read.
 * @param {Database} db
 * @param {string} name
 * @param {Uint8Array} bytes
 */
export function importText(db, name, bytes) {
  const { text, remark } = decode(db, bytes);
  if (!text.trim()) throw new Error("It holds only blank lines.");
  if (!/\.(csv|tsv|tab)$/i.test(name) && !isTabbedTable(text)) {
    const lines = text.split(/\r\n?|\n/).filter((line) => line.trim());
    fill(
      db,
      ["line"],
      lines.map((line) => [line]),
    );
    return `Each line is a row.${remark}`;
  }
  // Excel takes a first line such as `sep=;` for the delimiter.
  const [hint = "", hinted] = /^sep=([,;\t])(?=[\r\n])/i.exec(text) ?? [];
  const delimiter = hinted ?? guessDelimiter(text);
  const [header, ...rows] = recordsOf(text.slice(hint.length), delimiter);
  if (!rows.length) throw new Error("It has no rows below the line that names the columns.");
  const width = rows.reduce((most, row) => Math.max(most, row.length), header.length);
  if (width > MOST_COLUMNS)
    throw new Error(`It has ${width} columns, and this page takes ${MOST_COLUMNS}.`);
  fill(db, columnNames(header, width), rows);
  return `Split at ${DELIMITER_NAMES[delimiter]}; the first line names the columns.${remark}`;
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
    if (!/[\0-\x06]/.test(text)) return text;
    throw new Error(
      "It is neither an SQLite database nor text that this page can read. " +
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
 * A header may have gaps and repeats, and a table may not.
 * @param {string[]} header
 * @param {number} width
 */
function columnNames(header, width) {
  const taken = new Set();
  return Array.from({ length: width }, (_, index) => {
    const wanted = header[index]?.trim() || `column ${index + 1}`;
    let name = wanted;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${wanted} ${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/**
 * @param {Database} db
 * @param {string[]} columns
 * @param {string[][]} rows
 */
function fill(db, columns, rows) {
  db.exec(`BEGIN; CREATE TABLE data(${columns.map(quoted).join()})`);
  const insert = db.prepare(`INSERT INTO data VALUES (${columns.map(() => "?").join()})`);
  try {
    for (const row of rows) insert.bind(columns.map((_, index) => row[index] ?? null)).stepReset();
  } finally {
    insert.finalize();
  }
  db.exec("COMMIT");
}
