// Loads zfunc into SQLite's own WebAssembly build.
import { extensionIn } from "./extension.mjs";

/** @type {typeof import("./index.d.mts").load} */
export async function load(sqlite3, { kernel } = {}) {
  const { exports, memory } = sqlite3?.wasm ?? {};
  if (!exports || !memory) {
    throw new TypeError(
      "sqlite-zfunc: load(sqlite3) needs what `await init()` of @sqlite.org/sqlite-wasm gives",
    );
  }
  (await extensionIn({ exports, memory })).start(kernel);
}
