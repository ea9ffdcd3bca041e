// The page's end of the worker.
/** @import { Found, Offer, Opened, Reply, Request, Search } from "./messages.mjs" */
import source from "worker-bundle.txt";

// From a blob it inherits the page's Content-Security-Policy, which from a URL it would not.
const worker = new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));

/** @type {((reply: Reply) => void)[]} */
const waiting = [];
/** @type {Reply | undefined} */
let failure;

worker.addEventListener("message", ({ data }) => "rowsIndexed" in data || waiting.shift()?.(data));
worker.addEventListener("error", ({ message }) => {
  failure = { problem: `The search has stopped; reload the page. ${message ?? ""}` };
  for (const answer of waiting.splice(0)) answer(failure);
});

/** @param {Request} request */
async function ask(request) {
  /** @type {Reply} */
  const reply =
    failure ??
    (await new Promise((resolve) => {
      worker.postMessage(request);
      waiting.push(resolve);
    }));
  if ("problem" in reply) throw new Error(reply.problem);
  return reply.result;
}

/** @param {(rowsIndexed: number) => void} listener */
export const onProgress = (listener) =>
  worker.addEventListener("message", ({ data }) => {
    if ("rowsIndexed" in data) listener(data.rowsIndexed);
  });

/** @param {Offer} offer */
export const open = (offer) => /** @type {Promise<Opened>} */ (ask({ open: offer }));

/** @param {Search} search */
export const find = (search) => /** @type {Promise<Found>} */ (ask({ search }));
