// Tells what a file is from its name and its first bytes.

/** The endings of the files that can each be a row, and the markup that each has. */
export const DOCUMENT_ENDINGS = {
  html: ["html", "htm", "xhtml"],
  markdown: ["md", "markdown"],
  text: ["txt", "text", "rst"],
};

const SPREADSHEET_ENDINGS = ["xlsx", "xlsm", "xlsb", "xls", "ods", "numbers"];
// A ZIP archive, and the compound file of older Excel.
const SPREADSHEET_SIGNATURES = ["PK\x03\x04", "\xd0\xcf\x11\xe0"];

/**
 * @param {string} name
 * @param {string[]} endings
 */
const endsIn = (name, endings) =>
  endings.some((ending) => name.toLowerCase().endsWith(`.${ending}`));

/** @param {string} name */
export const isDocument = (name) => endsIn(name, Object.values(DOCUMENT_ENDINGS).flat());

/** @param {string} name */
export const isMarkup = (name) => isDocument(name) && !endsIn(name, DOCUMENT_ENDINGS.text);

/** @param {string} name */
export const isJsonLines = (name) => endsIn(name, ["jsonl", "ndjson"]);

/** @param {string} name */
export const isJson = (name) => endsIn(name, ["json"]) || isJsonLines(name);

/** @param {string} name */
export const isNamedTable = (name) => endsIn(name, ["csv", "tsv", "tab"]);

/**
 * The files of a folder are named by their paths.
 * @param {string} name
 */
export const isInFolder = (name) => name.includes("/");

/**
 * Whether it is, or lies in, something like `.git` within the folder that was picked.
 * @param {string} name
 */
export const isHidden = (name) => name.includes("/.");

/**
 * The name is not enough, as some programs export delimited text as `.xls`.
 * @param {string} name
 * @param {Uint8Array} bytes
 */
export const isSpreadsheet = (name, bytes) =>
  endsIn(name, SPREADSHEET_ENDINGS) &&
  SPREADSHEET_SIGNATURES.includes(String.fromCharCode(...bytes.subarray(0, 4)));
