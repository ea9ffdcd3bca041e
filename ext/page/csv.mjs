// Reads delimited text as spreadsheets write it.

const DELIMITERS = ["\t", ";", ","];
const RECORDS_TO_GUESS_FROM = 20;

/**
 * Yields the fields of each record that is not blank.
 * @param {string} text
 * @param {string} delimiter
 * @returns {Generator<string[]>}
 */
export function* recordsOf(text, delimiter) {
  const unquoted = new RegExp(`[^${delimiter}\r\n]*`, "y");
  let fields = [];
  for (let at = 0; at <= text.length; at++) {
    let field = "";
    if (text[at] === '"') {
      const end = closingQuote(text, at);
      field = text.slice(at + 1, end).replaceAll('""', '"');
      at = end + 1;
    }
    unquoted.lastIndex = at;
    fields.push(field + unquoted.exec(text)?.[0]);
    at = unquoted.lastIndex;
    if (text[at] === delimiter) continue;
    if (fields.some(Boolean)) yield fields;
    fields = [];
  }
}

/**
 * @param {string} text
 * @param {number} opening
 */
function closingQuote(text, opening) {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  if (at >= 0) return at;
  const line = text.slice(0, opening).split(/\r\n?|\n/).length;
  throw new Error(`The quote that opens on line ${line} is never closed.`);
}

/**
 * How many fields the first records have.
 * @param {string} text
 * @param {string} delimiter
 */
function widthsOf(text, delimiter) {
  const widths = [];
  try {
    for (const fields of recordsOf(text, delimiter))
      if (widths.push(fields.length) === RECORDS_TO_GUESS_FROM) break;
  } catch {
    // A wrong guess can leave a quote open. With the right one, reading the file reports it.
  }
  return widths;
}

/** @param {number[]} widths */
const areEven = (widths) => widths.length > 1 && widths.every((n) => n > 1 && n === widths[0]);

/**
 * Prefers a delimiter that gives even rows, and then the one that gives the most columns.
 * @param {string} text
 */
export function guessDelimiter(text) {
  const guesses = DELIMITERS.map((delimiter) => {
    const widths = widthsOf(text, delimiter);
    return { delimiter, even: Number(areEven(widths)), width: widths[0] ?? 0 };
  });
  const [best] = guesses.sort((a, b) => b.even - a.even || b.width - a.width);
  return best.width > 1 ? best.delimiter : ",";
}

/**
 * Spreadsheets save tabbed tables as .txt too. Indented text is no table.
 * @param {string} text
 */
export const isTabbedTable = (text) => !text.startsWith("\t") && areEven(widthsOf(text, "\t"));
