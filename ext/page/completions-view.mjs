// Shows the suggestions under the box, and lets the arrow keys move among them.
/** @import { Found } from "./messages.mjs" */
import { byId, element } from "./dom.mjs";
import { counted, figure } from "./wording.mjs";

const box = byId("query", HTMLInputElement);
const group = byId("completions", HTMLElement);

/** @type {Record<string, number | undefined>} */
const STEPS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };

const buttons = () => [...group.querySelectorAll("button")];

/**
 * The suggestions all start alike, so several fit only if each shows just its last word.
 * @param {string} text
 */
const shortened = (text) => text.replace(/^.*\s/s, "… ");

/** @param {Found["completions"]} completions */
export function showCompletions(completions) {
  // Or the keyboard would lose its place with the button.
  if (group.contains(document.activeElement)) box.focus();
  group.replaceChildren(
    ...completions.map(({ text, rows }) =>
      element(
        "button",
        { value: text, ariaLabel: `${text}, ${counted(rows, "row")}` },
        element("bdi", {}, shortened(text)),
        element("small", {}, figure(rows)),
      ),
    ),
  );
}

/** @param {(text: string) => void} listener */
export function onCompletion(listener) {
  group.addEventListener("click", (event) => {
    const clicked = buttons().find((button) => event.composedPath().includes(button));
    if (clicked) listener(clicked.value);
  });
}

box.addEventListener("keydown", (event) => {
  const [first] = buttons();
  // An input method has its own list for the arrow keys.
  if (event.key !== "ArrowDown" || event.isComposing || !first) return;
  event.preventDefault();
  first.focus();
});

group.addEventListener("keydown", (event) => {
  const step = STEPS[event.key];
  if (!step && event.key !== "Escape") return;
  event.preventDefault();
  const all = buttons();
  const place = all.findIndex((button) => button === document.activeElement);
  ((step && all[place + step]) || box).focus();
});
