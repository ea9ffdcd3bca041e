// Reads delimited text as a table, and says what it skipped or could not be sure of.
/** @import { Row } from "./csv.mjs" */
/** @import { Layout } from "./layout.mjs" */
import { LINE_END, recordsOf, spanOf } from "./csv.mjs";
import { guessLayout, isPlainlyTable, layoutWith, looksLikeData } from "./layout.mjs";

/**
 * @typedef {object} TextTable
 * @property {string[]} columns
 * @property {(string | undefined)[][]} rows
 * @property {string} note
 * @property {string} [plainDelimiter] if splitting at it is all that was done
 */

const MOST_COLUMNS = 500;
/** @type {Record<string, string>} */
const DELIMITER_NAMES = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "vertical bars" };
// Excel takes a first line such as `sep=;` for the delimiter. Saving it again may quote and pad it.
const HINT = /^("?)sep=([^"\r\n])\1[ \t,;]*(?=[\r\n])/i;
// Markdown's fences, round text that was copied from a page.
const OPENING_FENCE = /^```\w*(?=[\r\n])/;
const CLOSING_FENCE = /(?<=[\r\n])```\s*$/;

/** @param {string} delimiter */
const nameOf = (delimiter) => DELIMITER_NAMES[delimiter] ?? `“${delimiter}”`;

/**
 * @param {number} count
 * @param {string} noun
 */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Row[]} records */
const linesOf = ([first, ...more]) =>
  `line ${first.line}${more.length ? ` and ${more.length.toLocaleString("en")} more` : ""}`;

/**
 * Gives nothing for text that is no table.
 * @param {string} whole
 * @param {boolean} isNamedTable whether the file's name says that it is one
 * @returns {TextTable | undefined}
 */
export function tableOf(whole, isNamedTable) {
  const [hint = "", , hinted] = HINT.exec(whole) ?? [];
  const text = whole.slice(hint.length);
  if (hinted) return read(text, layoutWith(text, hinted), "the sep= line");
  if (isNamedTable && OPENING_FENCE.test(text)) {
    const inside = text.replace(OPENING_FENCE, "").replace(CLOSING_FENCE, "");
    return read(inside, guessLayout(inside), "the ``` lines");
  }
  if (isNamedTable) return read(text, guessLayout(text));
  const tabbed = layoutWith(text, "\t");
  return isPlainlyTable(tabbed) ? read(text, tabbed) : undefined;
}

/**
 * @param {string} text
 * @param {Layout} layout
 * @param {string} [emptied] what the first line held, if that was taken off
 * @returns {TextTable}
 */
function read(text, layout, emptied) {
  const { delimiter, titles, table } = layout;
  const { records, quotes } = recordsFrom(text, delimiter, table[0]?.line ?? Infinity);
  const [header, ...below] = records.filter(spanOf);
  // Files that were joined repeat their header.
  const rows = below.filter(({ source }) => !delimiter || source.trim() !== header.source.trim());
  if (!rows.length) throw new Error("It has no rows below the line that names the columns.");
  const width = rows.reduce((most, row) => Math.max(most, row.cells.length), header.cells.length);
  const used = new Set();
  for (const { cells } of records) cells.forEach((cell, n) => cell.trim() && used.add(n));
  if (used.size > MOST_COLUMNS)
    throw new Error(`It has ${used.size} columns, and this page takes ${MOST_COLUMNS}.`);
  const kept = [...used].sort((a, b) => a - b);

  const blanksAbove = header.line - 1 - (emptied ? 1 : 0) - countLines(titles);
  const blanks = blanksAbove + records.length - 1 - below.length;
  const repeats = below.length - rows.length;
  const skipped = [
    emptied,
    titles.length &&
      `${counted(countLines(titles), "line")} above the header (${excerptOf(titles[0])})`,
    blanks && counted(blanks, "blank line"),
    repeats && counted(repeats, "repeated header"),
    width > kept.length && counted(width - kept.length, "empty column"),
  ].filter(Boolean);
  const headerLine = header.line === 1 ? "the first line" : `line ${header.line}`;
  const sentences = [
    delimiter
      ? `Split at ${nameOf(delimiter)}; ${headerLine} names the columns.`
      : `One column, which ${headerLine} names.`,
    skipped.length && `Skipped: ${skipped.join(", ")}.`,
    quotes,
    ...doubtsAbout(layout, header, rows),
  ].filter(Boolean);
  const columns = columnNames(header.cells, kept);
  const isPlain =
    sentences.length === 1 &&
    header.source.replace(/["\r\n]/g, "") === columns.join(delimiter) &&
    !text.includes(`${delimiter} "`) &&
    !/\r(?!\n)/.test(text);
  return {
    columns,
    rows: rows.map(({ cells }) => (width === kept.length ? cells : kept.map((n) => cells[n]))),
    note: sentences.join(" "),
    plainDelimiter: isPlain ? delimiter || "," : undefined,
  };
}

/** @param {Row[]} records */
const countLines = (records) =>
  records.reduce((n, { line, lastLine }) => n + lastLine - line + 1, 0);

/** @param {Row} record */
function excerptOf({ cells }) {
  return `“${cells
    .filter(Boolean)
    .join(" ")
    .replace(/^(.{40}).+/su, "$1…")}”`;
}

/**
 * The records from the header on, and a sentence on quotes that enclose no cell.
 * @param {string} text
 * @param {string} delimiter
 * @param {number} headerLine
 */
function recordsFrom(text, delimiter, headerLine) {
  /** @param {boolean} quoting */
  const split = (quoting) =>
    [...recordsOf(text, delimiter, quoting)].filter(({ line }) => line >= headerLine);
  const records = split(true);
  const odd = records.filter(({ quote }) => quote);
  if (!odd.length) return { records, quotes: "" };
  if (delimiter === "\t") {
    // Whatever wrote one such quote most likely quoted nothing.
    const plain = split(false);
    if (plain.every((record) => !spanOf(record) || record.cells.length === plain[0].cells.length))
      return {
        records: plain,
        quotes: `Quotes are read as text, as those on line ${odd[0].line} enclose no cell.`,
      };
  }
  const unclosed = odd.find(({ quote }) => quote === "unclosed");
  if (unclosed && delimiter !== "\t")
    throw new Error(`The quote that opens on line ${unclosed.lastLine} is never closed.`);
  return { records, quotes: `Quotes that enclose no cell are read as text, on ${linesOf(odd)}.` };
}

/**
 * A sentence for each way in which the file could mean something else.
 * @param {Layout} layout
 * @param {Row} header
 * @param {Row[]} rows
 */
function* doubtsAbout({ delimiter, rival }, header, rows) {
  if (rival)
    yield `It could be split at ${nameOf(rival)} too; a first line of sep=${rival} does that.`;
  if (looksLikeData(header, rows[0]))
    yield `Line ${header.line} looks like a row; if it is one, put a line of names above it.`;
  if (/^#./.test(header.cells[0]))
    yield `Line ${header.line} starts with #, but fits the rows; if it is a comment, delete it.`;
  const wider = rows.filter((row) => spanOf(row) > header.cells.length);
  if (wider.length)
    yield `There are more cells than names on ${linesOf(wider)}; a cell with ${nameOf(delimiter)} needs quotes.`;
  const joined = rows.filter(
    ({ line, lastLine, source }) =>
      delimiter &&
      lastLine > line &&
      source.split(LINE_END).every((part) => part.split(delimiter).length === header.cells.length),
  );
  if (joined.length) yield `Quotes join lines that could each be a row, from ${linesOf(joined)}.`;
}

/**
 * A header may have gaps and repeats, and a table may not.
 * @param {string[]} header
 * @param {number[]} kept the indexes of the columns
 */
function columnNames(header, kept) {
  const taken = new Set();
  return kept.map((index) => {
    const wanted = header[index]?.trim() || `column ${index + 1}`;
    let name = wanted;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${wanted} ${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
