// Reads delimited text as a table, and says what it skipped or could not be sure of.
/** @import { Row } from "./csv.mjs" */
/** @import { Layout } from "./layout.mjs" */
import { columnNames, requireFewColumns } from "./columns.mjs";
import { LINE_END, recordsOf, spanOf } from "./csv.mjs";
import { guessLayout, isPlainlyTable, layoutWith, looksLikeData } from "./layout.mjs";
import { counted } from "./wording.mjs";

/**
 * @typedef {object} TextTable
 * @property {string[]} columns
 * @property {(string | undefined)[][]} rows
 * @property {string} note
 * @property {string} [plainDelimiter] if splitting at it is all that was done
 */

/** @type {Record<string, string>} */
const DELIMITER_NAMES = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "vertical bars" };
// Excel takes a first line such as `sep=;` for the delimiter. Saving it again may quote and pad it.
const HINT = /^("?)sep=([^"\r\n])\1[ \t,;]*(?=[\r\n])/i;
// Markdown's fences, round text that was copied from a page.
const OPENING_FENCE = /^```\w*(?=[\r\n])/;
const CLOSING_FENCE = /(?<=[\r\n])```\s*$/;

/** @param {string} delimiter */
const nameOf = (delimiter) => DELIMITER_NAMES[delimiter] ?? `“${delimiter}”`;

/** @param {Row[]} records */
const linesOf = ([first, ...more]) =>
  `line ${first.line}${more.length ? ` and ${more.length.toLocaleString("en")} more` : ""}`;

/**
 * Gives nothing for text that is no table.
 * @param {string} whole
 * @param {boolean} isNamedTable whether the file's name says that it is one
 * @param {boolean} hasHeader
 * @returns {TextTable | undefined}
 */
export function tableOf(whole, isNamedTable, hasHeader) {
  const read = hasHeader ? readBelowHeader : readEveryLine;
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
function readBelowHeader(text, layout, emptied) {
  const { delimiter, titles, table } = layout;
  const { records, quotes } = recordsFrom(text, delimiter, table[0]?.line ?? Infinity);
  const [header, ...below] = records.filter(spanOf);
  // Files that were joined repeat their header.
  const rows = below.filter(({ source }) => !delimiter || source.trim() !== header.source.trim());
  if (!rows.length) throw new Error("It has no rows below the line that names the columns.");
  const { width, kept, cellsOf } = filledColumns([header, ...rows]);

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
  const isPlain = sentences.length === 1 && isSplitPlainly(text, delimiter, header.source, columns);
  return {
    columns,
    rows: rows.map(cellsOf),
    note: sentences.join(" "),
    plainDelimiter: isPlain ? delimiter || "," : undefined,
  };
}

/**
 * Without a header nothing tells a title from a row, so only blank lines are skipped.
 * @param {string} text
 * @param {Layout} layout
 * @param {string} [emptied] what the first line held, if that was taken off
 * @returns {TextTable}
 */
function readEveryLine(text, { delimiter }, emptied) {
  const { records, quotes } = recordsFrom(text, delimiter, emptied ? 2 : 1);
  const rows = records.filter(spanOf);
  if (!rows.length) throw new Error("It has no rows.");
  const { width, kept, cellsOf } = filledColumns(rows);
  const blanks = records.length - rows.length;
  const skipped = [
    emptied,
    blanks && counted(blanks, "blank line"),
    width > kept.length && counted(width - kept.length, "empty column"),
  ].filter(Boolean);
  const sentences = [
    `${delimiter ? `Split at ${nameOf(delimiter)}` : "One column"}; the first line is a row too.`,
    skipped.length && `Skipped: ${skipped.join(", ")}.`,
    quotes,
  ].filter(Boolean);
  const isPlain =
    sentences.length === 1 && isSplitPlainly(text, delimiter, rows[0].source, rows[0].cells);
  return {
    columns: columnNames([], kept),
    rows: rows.map(cellsOf),
    note: sentences.join(" "),
    plainDelimiter: isPlain ? delimiter || "," : undefined,
  };
}

/**
 * The indexes of the columns that hold something, and a way to a record's cells in them.
 * @param {Row[]} records
 */
function filledColumns(records) {
  const width = records.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  /** @type {Set<number>} */
  const used = new Set();
  for (const { cells } of records) cells.forEach((cell, n) => cell.trim() && used.add(n));
  requireFewColumns(used.size);
  const kept = [...used].sort((a, b) => a - b);
  /** @param {Row} record */
  const cellsOf = ({ cells }) => (width === kept.length ? cells : kept.map((n) => cells[n]));
  return { width, kept, cellsOf };
}

/**
 * Whether the shell's `.import` would split the text as the page did.
 * @param {string} text
 * @param {string} delimiter
 * @param {string} firstLine
 * @param {string[]} cells what the page made of that line
 */
const isSplitPlainly = (text, delimiter, firstLine, cells) =>
  firstLine.replace(/["\r\n]/g, "") === cells.join(delimiter) &&
  !text.includes(`${delimiter} "`) &&
  !/\r(?!\n)/.test(text);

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
    yield `Line ${header.line} looks like a row; if it is one, tick “No header”.`;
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
