// SQLite's WebAssembly build for the tests, from the package folder in SQLITE_WASM.
import path from "node:path";
import { pathToFileURL } from "node:url";

export async function startSqlite() {
  const entry = pathToFileURL(path.resolve(process.env.SQLITE_WASM, "dist/node.mjs"));
  return (await import(entry)).default();
}

// Growing replaces the memory's buffer, and puts all later blocks beyond its old end.
export function growMemory({ wasm }) {
  const before = wasm.memory.buffer.byteLength;
  while (wasm.memory.buffer.byteLength === before) wasm.alloc(4096);
}
