// Shows the SQL for the shell, and copies it.
/* global getSelection navigator */
import { byId } from "./dom.mjs";

const script = byId("script", HTMLElement);
const statements = byId("sql", HTMLElement);
const copyButton = byId("copy", HTMLButtonElement);
const outcome = byId("copied", HTMLElement);

/** @param {string} preamble */
export function showPreamble(preamble) {
  byId("preamble", HTMLElement).textContent = preamble;
}

/** @param {string} sql */
export function showSql(sql) {
  statements.textContent = sql;
  copyButton.disabled = !sql;
  outcome.textContent = "";
}

copyButton.addEventListener("click", async () => {
  try {
    // With a line's end, so that the shell runs the last statement too.
    await navigator.clipboard.writeText(`${script.textContent}\n`);
    outcome.textContent = "Copied.";
  } catch {
    // A page that is served without HTTPS has no clipboard, and a browser may refuse it.
    getSelection()?.selectAllChildren(script);
    outcome.textContent = "The browser did not allow that. The SQL is selected for you to copy.";
  }
});
