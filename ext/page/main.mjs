// Connects the page's controls to the worker.
/** @import { Offer } from "./messages.mjs" */
import { onCompletion } from "./completions-view.mjs";
import { choice, onChoice, rowsInTable, showOpened } from "./data-view.mjs";
import { byId } from "./dom.mjs";
import { droppedFiles, pickedFiles } from "./picked-files.mjs";
import { onPageTurn, showBusy, showFound, showMessage, showProgress } from "./results-view.mjs";
import sampleText from "./sample.csv";
import { reasonOf } from "./sql.mjs";
import { find, onProgress, open } from "./worker-client.mjs";

// By this name the shell finds it in the checkout.
const SAMPLE = new File([sampleText], "ext/page/sample.csv");

const box = byId("query", HTMLInputElement);
const noHeader = byId("no-header", HTMLInputElement);
const examples = byId("examples", HTMLElement);
const correction = byId("corrected", HTMLButtonElement);
const backToSample = byId("sample", HTMLButtonElement);
const problem = byId("problem", HTMLElement);

let busy = false;
let stale = false;
let rowsToIndex = 0;
let page = 0;
let shownPage = 0;
/** @type {{ files: File[] | Promise<File[]>, hasHeader: boolean } | undefined} */
let toOpen;
/** @type {Offer} */
let shownOffer = { files: [], hasHeader: true };

// The worker has one request at a time. What is typed meanwhile makes one search, of the last text.
async function update(wantedPage = 0) {
  page = wantedPage;
  stale = true;
  if (busy) return;
  showBusy((busy = true));
  while (stale) {
    const offer = toOpen;
    toOpen = undefined;
    await (offer ? openFiles(offer) : search());
  }
  showBusy((busy = false));
}

async function search() {
  stale = false;
  const chosen = choice();
  if (!chosen) return showMessage("");
  if (!chosen.columns.length) return showMessage("Tick a column to search.");
  const query = box.value;
  rowsToIndex = rowsInTable();
  try {
    const found = await find({ ...chosen, query, page });
    if (stale) return;
    showFound(found, query);
    shownPage = page;
  } catch (error) {
    if (!stale) showMessage(reasonOf(error), true);
  }
}

/** @param {NonNullable<typeof toOpen>} wanted */
async function openFiles(wanted) {
  problem.textContent = "";
  showMessage("Reading…");
  try {
    const offer = { ...wanted, files: await wanted.files };
    const opened = await open(offer);
    const isSample = offer.files[0] === SAMPLE;
    showOpened(
      isSample ? { ...opened, name: "Sample rows", note: "", isDelimited: false } : opened,
    );
    // Before its button is hidden, or the keyboard would lose its place.
    if (isSample ? document.activeElement === backToSample : offer.files !== shownOffer.files)
      box.focus();
    examples.hidden = !isSample;
    backToSample.hidden = isSample;
    shownOffer = offer;
  } catch (error) {
    problem.textContent = reasonOf(error);
  }
  if (!toOpen) noHeader.checked = !shownOffer.hasHeader;
}

/** @param {File[] | Promise<File[]>} files */
function take(files, hasHeader = true) {
  toOpen = { files, hasHeader };
  update();
}

/** @param {string} query */
function searchFor(query) {
  box.value = query;
  update();
}

/**
 * @param {string} buttonId
 * @param {string} pickerId
 */
function connectPicker(buttonId, pickerId) {
  const picker = byId(pickerId, HTMLInputElement);
  byId(buttonId, HTMLButtonElement).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.length) take(pickedFiles(picker.files));
    // So that the same file can be picked again, once it is mended.
    picker.value = "";
  });
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  // Or the browser would leave the page to show the file.
  event.preventDefault();
  document.documentElement.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") take(droppedFiles(event.dataTransfer));
}

box.addEventListener("input", () => update());
onChoice(() => update());
onPageTurn((step) => update(shownPage + step));
onCompletion((text) => {
  box.focus();
  // The space says that the word is finished.
  searchFor(`${text} `);
});
onProgress((rows) => showProgress(rows, rowsToIndex));
for (const offer of [...examples.children, correction]) {
  offer.addEventListener("click", () => {
    if (offer === correction) box.focus(); // as its button is about to be hidden
    searchFor(offer.textContent ?? "");
  });
}
connectPicker("pick", "file");
connectPicker("pick-folder", "folder");
noHeader.addEventListener("change", () => take(shownOffer.files, !noHeader.checked));
backToSample.addEventListener("click", () => take([SAMPLE]));
addEventListener("dragover", onDrag);
addEventListener("dragleave", onDrag);
addEventListener("drop", onDrag);

take([SAMPLE]);
