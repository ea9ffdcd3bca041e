// Splits delimited text into records. Papa Parse and csv-parse lose or refuse the rows after a quote
// that is part of the text, and programs that write tabs leave those as they are.

/**
 * @typedef {object} Row
 * @property {string[]} cells
 * @property {number} line where it starts, from 1
 * @property {number} lastLine
 * @property {string} source
 * @property {"stray" | "unclosed"} [quote] if a cell starts with a quote that encloses no cell
 */

export const LINE_END = /\r\n?|\n/;

/**
 * Yields blank records too. Space around a cell is dropped.
 * @param {string} text
 * @param {string} delimiter one character, or none for a single column
 * @param {boolean} [quoting] whether quotes can enclose a cell
 * @returns {Generator<Row>}
 */
export function* recordsOf(text, delimiter, quoting = true) {
  const escaped = delimiter && `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const restOfCell = new RegExp(`[^${escaped}\r\n]*`, "y");
  /** @param {number} from */
  const restFrom = (from) => {
    restOfCell.lastIndex = from;
    return restOfCell.exec(text)?.[0] ?? "";
  };
  for (let at = 0, line = 1; at < text.length; line++) {
    const start = at;
    /** @type {Row} */
    const record = { cells: [], line, lastLine: line, source: "" };
    do {
      const plain = restFrom(at);
      let cell = plain.trim();
      let end = at + plain.length;
      if (quoting && cell.startsWith('"')) {
        const opening = text.indexOf('"', at);
        const closing = closingQuote(text, opening);
        const after = restFrom(closing + 1);
        if (closing < 0) record.quote = "unclosed";
        else if (after.trim()) record.quote = "stray";
        else {
          cell = text.slice(opening + 1, closing).replaceAll('""', '"');
          end = closing + 1 + after.length;
          line += cell.split(LINE_END).length - 1;
        }
      }
      record.cells.push(cell);
      at = end + 1;
    } while (text[at - 1] === delimiter);
    record.lastLine = line;
    record.source = text.slice(start, at - 1);
    if (text.startsWith("\r\n", at - 1)) at++;
    yield record;
  }
}

/**
 * @param {string} text
 * @param {number} opening
 */
function closingQuote(text, opening) {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * How many cells there are, up to the last that holds something.
 * @param {Row} record
 */
export function spanOf({ cells }) {
  let span = cells.length;
  while (span && !cells[span - 1].trim()) span--;
  return span;
}
