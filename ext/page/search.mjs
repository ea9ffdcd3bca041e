// Writes a search's SQL, and runs it.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
/** @import { Index } from "./indexing.mjs" */
/** @import { Found } from "./messages.mjs" */
import { literal } from "./sql.mjs";

const MOST_ROWS = 30;

/**
 * @param {Index} index
 * @param {string} query
 */
function sqlFor({ name, table, key, collation, columns }, query) {
  /** @param {string} found */
  const snippets = (found) =>
    columns.map(
      (column) =>
        `\n  zsearch_snippet(t.${column}, ${found},\n    '<mark>', '</mark>', 200, 'html')`,
    );
  if (!query.trim()) return `SELECT${snippets("''")}\nFROM ${table} AS t LIMIT ${MOST_ROWS};`;
  return `SELECT hit.score, hit.missing,
  hit.corrected,${snippets("hit.found")}
FROM ${name}(
  ${literal(query)}) AS hit
JOIN ${table} AS t ON t.${key} = hit.key${collation ? ` COLLATE ${collation}` : ""}
ORDER BY hit.score DESC LIMIT ${MOST_ROWS};`;
}

/**
 * Without a query, it gives the table's first rows.
 * @param {Database} db
 * @param {Index} index
 * @param {string} query
 * @returns {Found}
 */
export function find(db, index, query) {
  const sql = sqlFor(index, query);
  const start = performance.now();
  const values = db.selectArrays(sql);
  const milliseconds = performance.now() - start;
  const isRanked = !!query.trim();
  const rows = values.map((row) => ({
    score: isRanked ? Number(row[0]) : null,
    missing: isRanked ? Number(row[1]) : 0,
    cells: row.slice(-index.columns.length).map((cell) => String(cell ?? "")),
  }));
  return {
    sql: `${index.sql}\n${sql}`,
    indexMilliseconds: index.milliseconds,
    milliseconds,
    rows,
    limited: rows.length === MOST_ROWS,
    corrected: isRanked ? String(values[0]?.[2] ?? "") : "",
  };
}
