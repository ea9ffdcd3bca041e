// Shows the rows that were found, the time and the SQL, or how far the index has come.
/** @import { Found } from "./messages.mjs" */
/* global HTMLProgressElement */
import { byId, element } from "./dom.mjs";

const list = byId("rows", HTMLOListElement);
const status = byId("status", HTMLElement);
const progress = byId("progress", HTMLProgressElement);
const suggestion = byId("suggestion", HTMLElement);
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
function itemOf({ score, missing, cells }) {
  const texts = element("div", { className: "cells" }, ...cells.filter(Boolean).map(cellOf));
  const item = element("li", {}, texts);
  if (score !== null)
    item.append(element("span", { className: "score" }, `score ${score.toPrecision(3)}`));
  if (missing) {
    const lack = `Lacks ${missing} of your terms`;
    item.append(element("p", { className: "missing" }, lack));
  }
  return item;
}

/** @param {number} count */
export const countOfRows = (count) => `${count.toLocaleString("en")} row${count === 1 ? "" : "s"}`;

/** @param {number} time in milliseconds */
const duration = (time) =>
  time < 1000 ? `${time.toFixed(time < 10 ? 1 : 0)} ms` : `${(time / 1000).toFixed(1)} s`;

/**
 * @param {Found} found
 * @param {string} query
 */
export function showFound(
  { rows, limited, corrected, indexMilliseconds, milliseconds, sql },
  query,
) {
  const count = countOfRows(rows.length);
  const matches = limited ? `The best ${count}` : `${count} found`;
  const indexed = `Indexed in ${duration(indexMilliseconds)}`;
  const listed = limited ? `${indexed}. The first ${count}:` : indexed;
  showMessage(query.trim() ? `${matches} in ${duration(milliseconds)}` : listed);
  byId("corrected", HTMLElement).textContent = corrected;
  suggestion.hidden = !corrected;
  list.append(...rows.map(itemOf));
  statement.textContent = sql;
}

/**
 * @param {number} done
 * @param {number} all
 */
export function showProgress(done, all) {
  const message = `Indexing ${countOfRows(all)}…`;
  // Only once, as a screen reader would speak each change of the status.
  if (status.textContent !== message) showMessage(message);
  progress.hidden = false;
  progress.max = all;
  progress.value = done;
}

/** @param {string} message */
export function showMessage(message, failed = false) {
  status.textContent = message;
  status.classList.toggle("failed", failed);
  progress.hidden = suggestion.hidden = true;
  list.replaceChildren();
  statement.textContent = "";
}

/** @param {boolean} busy */
export const showBusy = (busy) => list.setAttribute("aria-busy", String(busy));
