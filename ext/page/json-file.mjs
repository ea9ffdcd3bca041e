// Fills a database from a JSON array or from JSON Lines, with a column for each key. SQLite reads
// the values, as JavaScript would round a long number.
/** @import { Database } from "@sqlite.org/sqlite-wasm" */
/** @import { Imported } from "./messages.mjs" */
import { columnNames, requireFewColumns } from "./columns.mjs";
import { isJsonLines } from "./file-kinds.mjs";
import { literal, quoted, reasonOf } from "./sql.mjs";

/**
 * @typedef {object} Items
 * @property {unknown[]} items
 * @property {(text: string) => string} arrayIn from the SQL for the file's text, that for the items
 * @property {string} noun what an item is in the file
 */

// Older shells know no escapes in a path, and do not decode those in the file's keys.
const PLAIN_KEY = /^[\w -]+$/;

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
const isObject = (value) => typeof value === "object" && !!value && !Array.isArray(value);

/**
 * @param {string} object
 * @param {string} key
 */
const valueAt = (object, key) =>
  PLAIN_KEY.test(key)
    ? `${object} ->> '$."${key}"'`
    : `(SELECT value FROM json_each(${object}) WHERE key = ${literal(key)})`;

/** @param {string} text */
function parsed(text) {
  try {
    return { value: /** @type {unknown} */ (JSON.parse(text)) };
  } catch (error) {
    return { fault: reasonOf(error) };
  }
}

/**
 * @param {string} text
 * @returns {Items}
 */
function itemsOfLines(text) {
  const items = text.split("\n").flatMap((line, index) => {
    if (/^[ \t\r]*$/.test(line)) return [];
    const { value, fault } = parsed(line);
    if (fault) throw new Error(`Line ${index + 1} is not JSON: ${fault}.`);
    return [value];
  });
  // Each line gets brackets of its own, so that a blank one is valid too.
  /** @param {string} file */
  const arrayIn = (file) => `(
    SELECT json_group_array(value -> 0)
    FROM json_each('[[' || replace(${file}, char(10), '],[') || ']]')
    WHERE value <> '[]')`;
  return { items, arrayIn, noun: "line" };
}

/**
 * An export often wraps its rows in an object, beside a count or a version.
 * @param {unknown} whole
 * @returns {Items}
 */
function itemsOfValue(whole) {
  if (Array.isArray(whole))
    return { items: whole, arrayIn: (file) => file, noun: "item of the array" };
  const [longest] = Object.entries(isObject(whole) ? whole : {})
    .flatMap(([key, items]) => (Array.isArray(items) && items.some(isObject) ? { key, items } : []))
    .sort((a, b) => b.items.length - a.items.length);
  if (!longest) return { items: [whole], arrayIn: (file) => `'[' || ${file} || ']'`, noun: "file" };
  const { key, items } = longest;
  return { items, arrayIn: (file) => valueAt(file, key), noun: `item of “${key}”` };
}

/**
 * @param {string} name
 * @param {string} text
 */
function itemsOf(name, text) {
  if (isJsonLines(name)) return itemsOfLines(text);
  const { value, fault } = parsed(text);
  if (!fault) return itemsOfValue(value);
  // JSON Lines are often named .json too.
  if (!parsed(text.trimStart().split("\n", 1)[0]).fault) return itemsOfLines(text);
  throw new Error(`It is not JSON: ${fault}.`);
}

/** @param {unknown[]} items */
function keysOf(items) {
  /** @type {Set<string>} */
  const keys = new Set();
  for (const item of items)
    for (const key of isObject(item) ? Object.keys(item) : ["value"]) keys.add(key);
  return [...keys];
}

/**
 * @param {string[]} keys
 * @param {string} array
 */
function creating(keys, array) {
  const names = columnNames(keys, [...keys.keys()]);
  const columns = keys.map((key, place) => `${valueAt("item", key)} AS ${quoted(names[place])}`);
  return `CREATE TABLE data AS WITH items AS MATERIALIZED (
  SELECT iif(type = 'object', value, json_object('value', value)) AS item
  FROM json_each(${array}))
SELECT
  ${columns.join(",\n  ")}
FROM items;\n`;
}

/**
 * @param {Database} db
 * @param {string} name
 * @param {string} text
 * @returns {Imported}
 */
export function importJson(db, name, text) {
  const { items, arrayIn, noun } = itemsOf(name, text);
  const keys = keysOf(items);
  if (!keys.length) throw new Error("It holds no values.");
  requireFewColumns(keys.length);
  db.exec({ sql: creating(keys, arrayIn("?")), bind: [text] });
  return {
    note: `Each ${noun} is a row, and each key a column.`,
    importing: creating(keys, arrayIn(`ztext(readfile(${literal(name)}), 'windows-1252')`)),
  };
}
