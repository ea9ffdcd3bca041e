// Writes a search's SQL, and runs it.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
/** @import { Found, Search } from "./messages.mjs" */
import { quoted } from "./sql.mjs";

const MOST_ROWS = 30;

/** @param {string} column */
const snippetOf = (column) =>
  `\n  zsearch_snippet(${column}, :q,\n    '<mark>', '</mark>', 200, 'html')`;

/** @param {Search} search */
function sqlFor({ table, columns, query }) {
  const names = columns.map(quoted);
  const from = `FROM main.${quoted(table)}`;
  if (!query.trim()) return `SELECT NULL,${names.map(snippetOf)}\n${from} LIMIT ${MOST_ROWS}`;
  // Each row is scored once, and only the best get snippets. Aliases keep `score` unambiguous.
  const aliases = columns.map((_, index) => `c${index + 1}`);
  return `WITH best(score, ${aliases.join(", ")}) AS (
  SELECT zsearch(${names.join(", ")}, :q),
    ${names.join(", ")}
  ${from}
  ORDER BY 1 DESC LIMIT ${MOST_ROWS})
SELECT score,${aliases.map(snippetOf)}
FROM best WHERE score > 0
ORDER BY score DESC`;
}

/**
 * @param {Database} db
 * @param {Search} search
 * @returns {Found}
 */
export function find(db, search) {
  const sql = sqlFor(search);
  const start = performance.now();
  const values = db.selectArrays(sql, { ":q": search.query });
  const milliseconds = performance.now() - start;
  const rows = values.map(([score, ...cells]) => ({
    score: score === null ? null : Number(score),
    cells: cells.map((cell) => String(cell ?? "")),
  }));
  return { sql, milliseconds, rows, limited: rows.length === MOST_ROWS };
}
