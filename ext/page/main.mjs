// Connects the page's controls to the worker.
import { choice, onChoice, rowsInTable, showOpened } from "./data-view.mjs";
import { byId } from "./dom.mjs";
import { showBusy, showFound, showMessage, showProgress } from "./results-view.mjs";
import sampleText from "./sample.csv";
import { reasonOf } from "./sql.mjs";
import { find, onProgress, open } from "./worker-client.mjs";

// By this name the shell finds it in the checkout.
const SAMPLE = new File([sampleText], "ext/page/sample.csv");

const box = byId("query", HTMLInputElement);
const picker = byId("file", HTMLInputElement);
const examples = byId("examples", HTMLElement);
const correction = byId("corrected", HTMLButtonElement);
const backToSample = byId("sample", HTMLButtonElement);
const problem = byId("problem", HTMLElement);

let busy = false;
let stale = false;
let rowsToIndex = 0;
/** @type {File[] | undefined} */
let filesToOpen;

// The worker has one request at a time. What is typed meanwhile makes one search, of the last text.
async function update() {
  stale = true;
  if (busy) return;
  showBusy((busy = true));
  while (stale) {
    const files = filesToOpen;
    filesToOpen = undefined;
    await (files ? openFiles(files) : search());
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
    const found = await find({ ...chosen, query });
    if (!stale) showFound(found, query);
  } catch (error) {
    if (!stale) showMessage(reasonOf(error), true);
  }
}

/** @param {File[]} files */
async function openFiles(files) {
  problem.textContent = "";
  showMessage("Reading the file…");
  try {
    const opened = await open(files);
    const isSample = files[0] === SAMPLE;
    showOpened(isSample ? { ...opened, name: "Sample rows", note: "" } : opened);
    // Before its button is hidden, or the keyboard would lose its place.
    if (document.activeElement === backToSample || !isSample) box.focus();
    examples.hidden = !isSample;
    backToSample.hidden = isSample;
  } catch (error) {
    problem.textContent = reasonOf(error);
  }
}

/** @param {Iterable<File> | null | undefined} offered */
function take(offered) {
  const files = [...(offered ?? [])];
  if (!files.length) return;
  filesToOpen = files;
  update();
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  // Or the browser would leave the page to show the file.
  event.preventDefault();
  document.documentElement.classList.toggle("dragging", event.type === "dragover");
  if (event.type === "drop") take(event.dataTransfer.files);
}

box.addEventListener("input", update);
onChoice(update);
onProgress((rows) => showProgress(rows, rowsToIndex));
for (const offer of [...examples.children, correction]) {
  offer.addEventListener("click", () => {
    box.value = offer.textContent ?? "";
    if (offer === correction) box.focus(); // as its button is about to be hidden
    update();
  });
}
byId("pick", HTMLButtonElement).addEventListener("click", () => picker.click());
picker.addEventListener("change", () => {
  take(picker.files);
  // So that the same file can be picked again, once it is mended.
  picker.value = "";
});
backToSample.addEventListener("click", () => take([SAMPLE]));
addEventListener("dragover", onDrag);
addEventListener("dragleave", onDrag);
addEventListener("drop", onDrag);

take([SAMPLE]);
