// Writes a search's SQL, and runs it.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
/** @import { Index } from "./indexing.mjs" */
/** @import { Found } from "./messages.mjs" */
import { phrasesOf } from "./phrases.mjs";
import { literal, quoted } from "./sql.mjs";

const ROWS_ON_A_PAGE = 10;
const MOST_COMPLETIONS = 5;

/**
 * @param {Index} index
 * @param {string} found
 */
const snippets = ({ columns }, found) =>
  columns.map(({ name, markup }) => {
    const text = markup ? `zplain(t.${name}, '${markup}')` : `t.${name}`;
    return `\n  zsearch_snippet(${text}, ${found},\n    '<mark>', '</mark>', 200, 'html')`;
  });

/** @param {number} offset */
const limit = (offset) => `LIMIT ${ROWS_ON_A_PAGE}${offset ? ` OFFSET ${offset}` : ""}`;

/**
 * @param {Index} index
 * @param {string} query
 * @param {number} offset
 */
function rankingSql(index, query, offset) {
  const { name, table, key, collation } = index;
  return `SELECT hit.score, hit.missing,
  hit.corrected, hit.total,${snippets(index, "hit.found")}
FROM ${quoted(name)}(
  ${literal(query)}) AS hit
JOIN ${table} AS t ON t.${key} = hit.key${collation ? ` COLLATE ${collation}` : ""}
ORDER BY hit.score DESC ${limit(offset)};`;
}

/**
 * @param {Index} index
 * @param {string} query
 */
const completionSql = ({ name }, query) => `SELECT completion, hits
FROM zcomplete(${literal(name)},
  ${literal(query)}, ${MOST_COMPLETIONS});`;

/**
 * The search itself takes a phrase that no row has for its words, and does not tell.
 * @param {Index} index
 * @param {string} phrase
 */
const phraseSql = ({ name }, phrase) => `-- Does any row have the phrase?
SELECT count(*) FROM ${quoted(name)}(
  ${literal(`+"${phrase}"`)}, 1, 'operators unranked');`;

/** @param {unknown[]} values */
const cellsOf = (values) => values.map((value) => String(value ?? ""));

/**
 * @param {Database} db
 * @param {Index} index
 * @param {number} offset
 */
function list(db, index, offset) {
  const sql = `SELECT${snippets(index, "''")}\nFROM ${index.table} AS t ${limit(offset)};`;
  const rows = db
    .selectArrays(sql)
    .map((row) => ({ score: null, missing: 0, cells: cellsOf(row) }));
  const total = Number(db.selectValue(`SELECT count(*) FROM ${index.table}`));
  return { sql, rows, total, corrected: "", completions: [], absentPhrases: [] };
}

/**
 * @param {Database} db
 * @param {Index} index
 * @param {string} query
 * @param {number} offset
 */
function search(db, index, query, offset) {
  const ranking = rankingSql(index, query, offset);
  const hits = db.selectArrays(ranking);
  const [, , corrected, total] = hits[0] ?? [];
  // A space or a quote at the end says that the last word is finished.
  const completing = /[\p{L}\p{N}\p{M}]$/u.test(query) ? completionSql(index, query) : "";
  const completions = (completing ? db.selectArrays(completing) : [])
    .map(([text, rows]) => ({ text: String(text), rows: Number(rows) }))
    .filter(({ text }) => text.toLowerCase() !== query.toLowerCase());
  const phrases = phrasesOf(query).map((phrase) => ({ phrase, sql: phraseSql(index, phrase) }));
  return {
    sql: [completing, ...phrases.map(({ sql }) => sql), ranking].filter(Boolean).join("\n"),
    rows: hits.map(([score, missing, , , ...cells]) => ({
      score: Number(score),
      missing: Number(missing),
      cells: cellsOf(cells),
    })),
    total: Number(total ?? 0),
    corrected: String(corrected ?? ""),
    completions,
    absentPhrases: phrases.filter(({ sql }) => !db.selectValue(sql)).map(({ phrase }) => phrase),
  };
}

/**
 * Without a query, it lists the table's rows.
 * @param {Database} db
 * @param {Index} index
 * @param {string} query
 * @param {number} page from 0
 * @returns {Found}
 */
export function find(db, index, query, page) {
  const offset = page * ROWS_ON_A_PAGE;
  const start = performance.now();
  const answer = query.trim() ? search(db, index, query, offset) : list(db, index, offset);
  return {
    ...answer,
    offset,
    sql: `${index.sql}\n${answer.sql}`,
    indexMilliseconds: index.milliseconds,
    milliseconds: performance.now() - start,
  };
}
