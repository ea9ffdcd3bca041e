// Fills a database from HTML, Markdown and text files, with a row for each.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
/** @import { Imported } from "./messages.mjs" */
import { bytesOf, requireRoomFor } from "./file-bytes.mjs";
import { DOCUMENT_ENDINGS, isDocument, isHidden } from "./file-kinds.mjs";
import { literal, reasonOf } from "./sql.mjs";
import { counted } from "./wording.mjs";

const CREATING = "CREATE TABLE data(title, body, path);";

/** @param {string[]} endings */
const nameEndsIn = (endings) => endings.map((ending) => `name LIKE '%.${ending}'`).join(" OR ");

/**
 * The table holds plain text, so that no keystroke has to strip whole pages for its snippets.
 * Plain text often has a line of signs above its title.
 * @param {string} files a query for their `name` and `bytes`
 */
const inserting = (files) => `WITH files AS (${files}),
texts AS (SELECT name, ztext(bytes, 'windows-1252') AS text FROM files),
pages AS MATERIALIZED (SELECT name, CASE
  WHEN ${nameEndsIn(DOCUMENT_ENDINGS.html)}
    THEN zplain(text, 'html')
  WHEN ${nameEndsIn(DOCUMENT_ENDINGS.markdown)}
    THEN zplain(text, 'markdown')
  ELSE ltrim(replace(text, char(13), ''), '=*-# ' || char(9, 10))
  END || char(10) AS plain FROM texts)
INSERT INTO data SELECT
  substr(plain, 1, instr(plain, char(10)) - 1),
  trim(substr(plain, instr(plain, char(10))), char(10)), name
FROM pages ORDER BY name;`;

/**
 * The files and folders that were picked, as opposed to what lies in them.
 * @param {File[]} files
 */
export const topNamesOf = (files) => [...new Set(files.map(({ name }) => name.split("/")[0]))];

/** @param {File[]} files */
function readingInShell(files) {
  const picked = topNamesOf(files).map((name) => `(${literal(name)})`);
  return `
  SELECT name, readfile(name) AS bytes
  FROM (VALUES ${picked.join(", ")}), fsdir(column1)
  WHERE data NOTNULL AND name NOT LIKE '%/.%'
  AND (${nameEndsIn(Object.values(DOCUMENT_ENDINGS).flat())})`;
}

/**
 * Returns a sentence on each file that could not be read.
 * @param {Database} db
 * @param {File[]} documents
 */
async function fill(db, documents) {
  /** @type {string[]} */
  const failures = [];
  db.exec(`BEGIN; ${CREATING}`);
  const insert = db.prepare(inserting("SELECT ? AS name, ? AS bytes"));
  try {
    for (const file of documents) {
      const bytes = await bytesOf(file).catch((error) => {
        failures.push(`“${file.name}” is left out. ${reasonOf(error)}`);
      });
      if (bytes) insert.bind([file.name, bytes]).stepReset();
    }
  } finally {
    insert.finalize();
  }
  db.exec("COMMIT");
  return failures;
}

/**
 * @param {Database} db
 * @param {File[]} files
 * @returns {Promise<Imported>}
 */
export async function importDocuments(db, files) {
  const documents = files.filter(({ name }) => isDocument(name) && !isHidden(name));
  if (!documents.length)
    throw new Error(
      "There is no HTML, Markdown or text file. " +
        "Open one file at a time, or a database together with its -wal file.",
    );
  requireRoomFor(documents);
  documents.sort((a, b) => (a.name < b.name ? -1 : 1));
  const failures = await fill(db, documents);
  if (failures.length === documents.length) throw new Error(failures[0]);
  const others = files.length - documents.length;
  const sentences = [
    "Each file is a row, and its first line of text is the title.",
    others && `Skipped: ${counted(others, "file")}, hidden or not HTML, Markdown or text.`,
    failures[0],
    failures.length > 1 && `${counted(failures.length - 1, "other file")} cannot be read either.`,
  ];
  return {
    note: sentences.filter(Boolean).join(" "),
    isPlainText: true,
    importing: `${CREATING}\n${inserting(readingInShell(files))}\n`,
  };
}
