// Shows the rows that were found, the time and the SQL.
/** @import { Found } from "./messages.mjs" */
import { byId, element } from "./dom.mjs";

const list = byId("rows", HTMLOListElement);
const status = byId("status", HTMLElement);
const statement = byId("sql", HTMLElement);

/** @type {Record<string, string>} */
const ESCAPED = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&#x27;": "'" };

/**
 * The `html` option keeps a file's own `<mark>` apart from ours.
 * @param {string} snippet
 */
function cellOf(snippet) {
  const parts = snippet.split(/<\/?mark>/).map((part, index) => {
    const text = part.replace(/&[#\w]+;/g, (escape) => ESCAPED[escape]);
    return index % 2 ? element("mark", {}, text) : text;
  });
  return element("p", { dir: "auto" }, ...parts);
}

/** @param {Found["rows"][number]} row */
function itemOf({ score, cells }) {
  const texts = element("div", { className: "cells" }, ...cells.filter(Boolean).map(cellOf));
  const item = element("li", {}, texts);
  if (score !== null)
    item.append(element("span", { className: "score" }, `score ${score.toPrecision(3)}`));
  return item;
}

/** @param {number} count */
export const countOfRows = (count) => `${count.toLocaleString("en")} row${count === 1 ? "" : "s"}`;

/**
 * @param {Found} found
 * @param {string} query
 */
export function showFound({ rows, limited, milliseconds, sql }, query) {
  const count = countOfRows(rows.length);
  const matches = limited ? `The best ${count}` : `${count} found`;
  const summary = query.trim() ? matches : `${limited ? "The first " : ""}${count}`;
  showMessage(`${summary} in ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`);
  list.append(...rows.map(itemOf));
  statement.textContent = `${sql};\n-- :q is '${query.replaceAll("'", "''")}'`;
}

/** @param {string} message */
export function showMessage(message, failed = false) {
  status.textContent = message;
  status.classList.toggle("failed", failed);
  list.replaceChildren();
  statement.textContent = "";
}

/** @param {boolean} busy */
export const showBusy = (busy) => list.setAttribute("aria-busy", String(busy));
