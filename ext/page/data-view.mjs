// Shows the open file, and the choice of its table and columns.
/** @import { Markup, Opened, Table } from "./messages.mjs" */
import { byId, element } from "./dom.mjs";
import { showPreamble } from "./statement-view.mjs";
import { counted } from "./wording.mjs";

const MOST_COLUMNS_AT_FIRST = 6;
const MARKUP_NAMES = { "": "text", html: "HTML", markdown: "Markdown", json: "JSON" };

const tableChoice = byId("table", HTMLSelectElement);
const columnChoice = byId("columns", HTMLElement);

/** @type {Opened | undefined} */
let shown;
/** @type {{ box: HTMLInputElement, markup: HTMLSelectElement }[]} */
let controls = [];

/** @param {Opened} opened */
export function showOpened(opened) {
  shown = opened;
  byId("file-name", HTMLElement).textContent = opened.name;
  showPreamble(opened.preamble);
  byId("header-choice", HTMLElement).hidden = !opened.isDelimited;
  byId("table-choice", HTMLElement).hidden = opened.tables.length < 2;
  tableChoice.replaceChildren(...opened.tables.map(({ name }) => element("option", {}, name)));
  showTable();
}

function showTable() {
  if (!shown) return;
  const { rows, columns } = shown.tables[tableChoice.selectedIndex];
  const texts = columns.filter(({ holdsText }) => holdsText);
  const ticked = (texts.length ? texts : columns).slice(0, MOST_COLUMNS_AT_FIRST);
  byId("note", HTMLElement).textContent = `${counted(rows, "row")}. ${shown.note}`;
  controls = columns.map((column) => controlsFor(column, ticked.includes(column)));
  columnChoice.replaceChildren(
    ...controls.map(({ box, markup }) =>
      element("div", {}, element("label", {}, box, " ", element("bdi", {}, box.value)), markup),
    ),
  );
}

/**
 * @param {Table["columns"][number]} column
 * @param {boolean} checked
 */
function controlsFor({ name, holdsText, markup }, checked) {
  const options = Object.entries(MARKUP_NAMES).map(([value, label]) =>
    element("option", { value, selected: value === markup }, label),
  );
  return {
    box: element("input", { type: "checkbox", value: name, checked }),
    markup: element("select", { ariaLabel: `Read ${name} as`, hidden: !holdsText }, ...options),
  };
}

/** The table and columns to search, once a file is open. */
export function choice() {
  if (!shown) return undefined;
  return {
    table: shown.tables[tableChoice.selectedIndex].name,
    columns: controls
      .filter(({ box }) => box.checked)
      .map(({ box, markup }) => ({
        name: box.value,
        markup: /** @type {Markup} */ (markup.value),
      })),
  };
}

export const rowsInTable = () => shown?.tables[tableChoice.selectedIndex].rows ?? 0;

/** @param {() => void} listener */
export function onChoice(listener) {
  tableChoice.addEventListener("change", showTable);
  tableChoice.addEventListener("change", listener);
  columnChoice.addEventListener("change", listener);
}
