// Shows the rows that were found, their total and the time, or how far the index has come.
/** @import { Found } from "./messages.mjs" */
/* global HTMLProgressElement */
import { showCompletions } from "./completions-view.mjs";
import { byId, element } from "./dom.mjs";
import { showSql } from "./statement-view.mjs";
import { counted, figure } from "./wording.mjs";

const list = byId("rows", HTMLOListElement);
const status = byId("status", HTMLElement);
const progress = byId("progress", HTMLProgressElement);
const suggestion = byId("suggestion", HTMLElement);
const notice = byId("notice", HTMLElement);
const pager = byId("pager", HTMLElement);
const previous = byId("previous", HTMLButtonElement);
const next = byId("next", HTMLButtonElement);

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

/** @param {number} time in milliseconds */
const duration = (time) =>
  time < 1000 ? `${time.toFixed(time < 10 ? 1 : 0)} ms` : `${(time / 1000).toFixed(1)} s`;

/**
 * @param {Found} found
 * @param {string} query
 */
function summaryOf({ rows, offset, total, indexMilliseconds, milliseconds }, query) {
  const range = `${figure(offset + 1)} to ${figure(offset + rows.length)} of `;
  const count = `${rows.length < total ? range : ""}${counted(total, "row")}`;
  return query.trim()
    ? `${count} found in ${duration(milliseconds)}`
    : `${count}, indexed in ${duration(indexMilliseconds)}`;
}

/** @param {string} phrase */
const noticeOf = (phrase) =>
  element(
    "p",
    {},
    "No row has the phrase “",
    element("bdi", {}, phrase),
    "”, so its words count one by one.",
  );

/**
 * @param {Found} found
 * @param {string} query
 */
export function showFound(found, query) {
  const { rows, offset, total, corrected, completions, absentPhrases, sql } = found;
  showMessage(summaryOf(found, query));
  showCompletions(completions);
  byId("corrected", HTMLElement).textContent = corrected;
  suggestion.hidden = !corrected;
  notice.append(...absentPhrases.map(noticeOf));
  list.append(...rows.map(itemOf));
  pager.hidden = rows.length === total;
  previous.disabled = offset === 0;
  next.disabled = offset + rows.length >= total;
  showSql(sql);
}

/** @param {(step: number) => void} listener */
export function onPageTurn(listener) {
  /** @param {number} step */
  const turn = (step) => {
    // Reading goes on from the top, with the keyboard too.
    status.focus();
    listener(step);
  };
  previous.addEventListener("click", () => turn(-1));
  next.addEventListener("click", () => turn(1));
}

/**
 * @param {number} done
 * @param {number} all
 */
export function showProgress(done, all) {
  const message = `Indexing ${counted(all, "row")}…`;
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
  progress.hidden = suggestion.hidden = pager.hidden = true;
  notice.replaceChildren();
  list.replaceChildren();
  showCompletions([]);
  showSql("");
}

/** @param {boolean} busy */
export const showBusy = (busy) => list.setAttribute("aria-busy", String(busy));
