// Shows the open file, and the choice of its table and columns.
/** @import { Opened } from "./messages.mjs" */
import { byId, element } from "./dom.mjs";
import { countOfRows } from "./results-view.mjs";

const MOST_COLUMNS_AT_FIRST = 6;

const tableChoice = byId("table", HTMLSelectElement);
const columnChoice = byId("columns", HTMLElement);

/** @type {Opened | undefined} */
let shown;

/** @param {Opened} opened */
export function showOpened(opened) {
  shown = opened;
  byId("file-name", HTMLElement).textContent = opened.name;
  byId("preamble", HTMLElement).textContent = opened.preamble;
  byId("table-choice", HTMLElement).hidden = opened.tables.length < 2;
  tableChoice.replaceChildren(...opened.tables.map(({ name }) => element("option", {}, name)));
  showTable();
}

function showTable() {
  if (!shown) return;
  const { rows, columns } = shown.tables[tableChoice.selectedIndex];
  const texts = columns.filter(({ holdsText }) => holdsText);
  const ticked = (texts.length ? texts : columns).slice(0, MOST_COLUMNS_AT_FIRST);
  byId("note", HTMLElement).textContent = `${countOfRows(rows)}. ${shown.note}`;
  columnChoice.replaceChildren(
    ...columns.map((column) => {
      const checked = ticked.includes(column);
      const box = element("input", { type: "checkbox", value: column.name, checked });
      return element("label", {}, box, " ", element("bdi", {}, column.name));
    }),
  );
}

/** The table and columns to search, once a file is open. */
export function choice() {
  if (!shown) return undefined;
  const ticked = [...columnChoice.querySelectorAll("input")].filter(({ checked }) => checked);
  return {
    table: shown.tables[tableChoice.selectedIndex].name,
    columns: ticked.map(({ value }) => value),
  };
}

export const rowsInTable = () => shown?.tables[tableChoice.selectedIndex].rows ?? 0;

/** @param {() => void} listener */
export function onChoice(listener) {
  tableChoice.addEventListener("change", showTable);
  tableChoice.addEventListener("change", listener);
  columnChoice.addEventListener("change", listener);
}
