// Finds the delimiter and the header of delimited text, from its first records.
/** @import { Row } from "./csv.mjs" */
import { recordsOf, spanOf } from "./csv.mjs";

/**
 * @typedef {object} Layout
 * @property {string} delimiter none for a single column
 * @property {Row[]} titles what stands above the header
 * @property {Row[]} table the header and the first rows
 * @property {string} [rival] another delimiter that fits as well
 */

// A tie goes to the earlier, as cells hold the later ones more often.
const DELIMITERS = ["\t", ";", "|", ","];
const RECORDS_TO_GUESS_FROM = 100;
const RECORDS_TO_KNOW_A_TABLE = 20;
const MOST_COMMENTS = 10_000;
const MOST_TITLES_IN_TEXT = 5;

/** @param {Row} record */
const startsWithHash = ({ cells }) => cells[0].startsWith("#");

/** @param {string} [cell] */
const isFigure = (cell = "") => /\d/.test(cell) && !/\p{L}/u.test(cell);

/**
 * A figure that is no year, as years can name columns.
 * @param {string} cell
 */
const isValue = (cell) => isFigure(cell) && !/^(19|20)\d\d$/.test(cell);

/**
 * Whether values in a record have figures below them.
 * @param {Row} record
 * @param {Row | undefined} next
 */
export const looksLikeData = ({ cells }, next) =>
  cells.some((cell, n) => isValue(cell) && isFigure(next?.cells[n]));

/**
 * Whether the first record has a name above a column of figures.
 * @param {Row[]} records
 */
const namesFigures = ([header, ...rows]) =>
  rows.length > 0 &&
  !looksLikeData(header, rows[0]) &&
  header.cells.some(
    (name, n) => /\p{L}/u.test(name) && rows.every((row) => isFigure(row.cells[n])),
  );

/**
 * Whether each delimiter has a space after it, as in a sentence.
 * @param {Row} record
 * @param {string} delimiter
 */
const isSpaced = ({ source }, delimiter) =>
  source.includes(`${delimiter} `) &&
  source.split(delimiter).every((part, n) => !n || !part || part.startsWith(" "));

/**
 * @param {Row[]} records
 * @param {(record: Row) => boolean} holds
 */
const shareOf = (records, holds) => records.filter(holds).length / (records.length || 1);

/**
 * The first records that are not blank. Comments at the top do not count towards their number.
 * @param {string} text
 * @param {string} delimiter
 */
function firstRecords(text, delimiter) {
  const records = [];
  let counted = 0;
  for (const record of recordsOf(text, delimiter)) {
    if (!spanOf(record)) continue;
    records.push(record);
    if (counted || !startsWithHash(record)) counted++;
    if (counted === RECORDS_TO_GUESS_FROM || records.length === MOST_COMMENTS) break;
  }
  return counted ? records : records.slice(0, RECORDS_TO_GUESS_FROM);
}

/**
 * The span that accounts for most cells, where it repeats.
 * @param {Row[]} records
 */
function usualSpan(records) {
  const spans = records.map(spanOf).filter((span) => span > 1);
  /** @param {number} span */
  const weight = (span) => span * (spans.filter((other) => other === span).length - 1);
  return spans.sort((a, b) => weight(b) - weight(a))[0] ?? 1;
}

/**
 * Whether the first record is a title or a remark, and the header still to come.
 * @param {Row[]} records
 * @param {number} width the table's
 * @param {string} delimiter
 */
function startsWithTitle([record, ...below], width, delimiter) {
  const span = spanOf(record);
  const [next, afterNext] = below.filter((other) => spanOf(other) >= width);
  if (!next || next === below.at(-1)) return false;
  const filled = record.cells.filter(Boolean).length;
  if (record.cells.length === 1 || (filled === 1 && width > 2)) return true;
  if (looksLikeData(next, afterNext) && next === below[0]) return false;
  if (span === 1) return true;
  const isLabelled = record.cells[0].endsWith(":") || record.cells.some(isValue);
  const standsApart = below[0].line > record.lastLine + 1;
  if (span < width && (isLabelled || standsApart)) return true;
  // Otherwise it could be the header, so it takes two signs.
  const isProse = isSpaced(record, delimiter) && !isSpaced(next, delimiter);
  if (isProse && standsApart) return true;
  const isSparse = 2 * filled <= width;
  if (isSparse && 2 * span <= record.cells.length) return true;
  const isOdd = standsApart || isProse || isSparse || isLabelled;
  return isOdd && namesFigures(below.slice(below.indexOf(next)));
}

/**
 * Counts the lines at the top that start with `#`, but for a header such as `#,Name` or `#id,name`.
 * @param {Row[]} records
 * @param {string} delimiter
 */
function countComments(records, delimiter) {
  const count = records.findIndex((record) => !startsWithHash(record));
  if (count <= 0) return 0;
  const last = records[count - 1];
  const below = records.slice(count);
  if (spanOf(last) < usualSpan(below) || last.cells.length !== below[0].cells.length) return count;
  const isName = /^#(\S|$)/.test(last.cells[0]) && !isSpaced(last, delimiter);
  const isHeader =
    looksLikeData(below[0], below[1] ?? below[0]) || (isName && !namesFigures(below));
  // Rows can start with `#` too.
  return isHeader ? records.findIndex(({ cells }) => cells.length === last.cells.length) : count;
}

/**
 * @param {string} text
 * @param {string} delimiter
 * @returns {Layout}
 */
export function layoutWith(text, delimiter) {
  const records = firstRecords(text, delimiter);
  const comments = countComments(records, delimiter);
  const width = usualSpan(records.slice(comments));
  let header = comments;
  while (width > 1 && startsWithTitle(records.slice(header), width, delimiter)) header++;
  const isSplit = shareOf(records.slice(header), ({ cells }) => cells.length > 1) >= 2 / 3;
  if (!isSplit) header = comments;
  return { delimiter, titles: records.slice(0, header), table: records.slice(header) };
}

/**
 * Whether the title is rather the name of one column, with commas in its text or in its figures.
 * @param {Layout} layout
 */
function isOneColumn({ delimiter, titles, table }) {
  const names = titles.filter((title) => !startsWithHash(title));
  if (delimiter !== "," || names[0]?.cells.length !== 1 || namesFigures(table)) return false;
  return table[0].cells.every(isFigure) || shareOf(table, (row) => isSpaced(row, ",")) >= 0.5;
}

/**
 * The records that suit the header, less those that do not.
 * @param {Layout} layout
 */
function fitOf({ delimiter, table }) {
  const [header, ...rows] = table;
  if (table.every((record) => spanOf(record) < 2)) return 0;
  let fit = 0;
  for (const record of table) {
    fit += record.cells.length > 1 && spanOf(record) <= header.cells.length ? 1 : -1;
    // A wrong delimiter cuts quoted cells in two.
    if (record.cells.some((cell) => cell.split('"').length % 2 === 0)) fit -= 0.5;
  }
  // A title's comma has a space after it, and those of the rows have none.
  return isSpaced(header, delimiter) && shareOf(rows, (row) => isSpaced(row, delimiter)) < 0.5
    ? fit - 1.5
    : fit;
}

/**
 * @param {string} text
 * @returns {Layout}
 */
export function guessLayout(text) {
  const layouts = DELIMITERS.map((delimiter) => layoutWith(text, delimiter));
  const onlyDelimiters = layouts.find(({ table }) => !table.length);
  if (onlyDelimiters) return onlyDelimiters;
  const [best, second] = layouts
    .filter(({ table }) => table[0].cells.length > 1)
    .sort((a, b) => fitOf(b) - fitOf(a));
  if (!best) return layoutWith(text, "");
  if (isOneColumn(best)) return { ...layoutWith(text, ""), rival: "," };
  return second && fitOf(second) === fitOf(best) ? { ...best, rival: second.delimiter } : best;
}

/**
 * Spreadsheets save tabbed tables as .txt too. Prose and source code with some tabs are no tables.
 * @param {Layout} layout
 */
export function isPlainlyTable({ titles, table }) {
  const [header, ...rows] = titles.length ? table : table.slice(0, RECORDS_TO_KNOW_A_TABLE);
  if (!rows.length || !table.some(({ cells }) => cells.filter(Boolean).length > 1)) return false;
  if (!titles.every(startsWithHash)) {
    const isIndented = rows.every(({ cells }) => !cells[0]);
    if (titles.length > MOST_TITLES_IN_TEXT || isIndented || startsWithHash(header)) return false;
  }
  const fewest = Math.max(2, spanOf(header));
  return rows.every((row) => row.cells.length >= fewest && spanOf(row) <= header.cells.length);
}
