// A dynamic linker: puts a module from `wasm-ld -shared` into the memory and the function table of
// a running SQLite. The two then call each other directly, with no JavaScript between them.

/** @typedef {Required<import("./index.d.mts").Sqlite3["wasm"]>} Host */
/** @typedef {Record<string, (...numbers: number[]) => number>} Functions */

// SQLite does not export its stack pointer, so we bring a stack: twice what the manual promises.
const STACK_SIZE = 256 * 1024;
const STACK_ALIGNMENT = 16;
const LINKER_NEEDS = ["__indirect_function_table", "sqlite3_malloc", "sqlite3_free"];

/**
 * The room that the module asks for. Its dylink.0 section opens with that, in LEB128 numbers.
 * @param {WebAssembly.Module} module
 * @returns {{ dataSize: number, alignment: number, tableSize: number }}
 */
function roomFor(module) {
  const bytes = new Uint8Array(WebAssembly.Module.customSections(module, "dylink.0")[0]);
  let at = 0;
  const next = () => {
    let number = 0;
    for (let weight = 1; ; weight *= 128) {
      number += (bytes[at] & 127) * weight;
      if (bytes[at++] < 128) return number;
    }
  };
  const [, , dataSize, alignmentBits, tableSize] = Array.from({ length: 5 }, next);
  return { dataSize, alignment: Math.max(2 ** alignmentBits, STACK_ALIGNMENT), tableSize };
}

/**
 * @param {Host} host
 * @param {number} size
 * @returns {number} the address of that many zeros, for sqlite3_free
 */
export function allocate(host, size) {
  const address = host.exports.sqlite3_malloc(size) >>> 0;
  if (!address) throw new Error("sqlite-zfunc: SQLite is out of memory");
  new Uint8Array(host.memory.buffer, address, size).fill(0);
  return address;
}

/**
 * @param {Host} host
 * @param {string[]} names
 */
function requireExports(host, names) {
  const missing = [...new Set(names)].filter((name) => !host.exports[name]);
  if (missing.length) {
    throw new Error(`sqlite-zfunc: this build of SQLite does not export ${missing.join(", ")}`);
  }
}

/**
 * @param {WebAssembly.Table} table
 * @param {number} count
 * @returns {number} the first of the new slots
 */
function addSlots(table, count) {
  try {
    return table.grow(count);
  } catch (cause) {
    throw new Error("sqlite-zfunc: this build of SQLite lacks ALLOW_TABLE_GROWTH", { cause });
  }
}

/**
 * @param {number} value
 * @param {boolean} mutable
 * @returns {WebAssembly.Global}
 */
function pointer(value, mutable) {
  return new WebAssembly.Global({ value: "i32", mutable }, value);
}

/**
 * @param {WebAssembly.Module} module
 * @param {Host} host
 * @returns {Promise<Functions>} the module's exports
 */
export async function link(module, host) {
  const imports = WebAssembly.Module.imports(module);
  const called = imports.filter(({ kind }) => kind === "function").map(({ name }) => name);
  const pointedTo = imports.filter((item) => item.module === "GOT.func").map(({ name }) => name);
  requireExports(host, [...LINKER_NEEDS, ...called, ...pointedTo]);

  const { dataSize, alignment, tableSize } = roomFor(module);
  const table = host.exports.__indirect_function_table;
  const tableBase = addSlots(table, tableSize + pointedTo.length);
  const functionPointers = pointedTo.map((name, i) => {
    table.set(tableBase + tableSize + i, host.exports[name]);
    return [name, pointer(tableBase + tableSize + i, true)];
  });
  // The stack grows down from where the data begins.
  const block = allocate(host, STACK_SIZE + alignment + dataSize);
  const dataBase = Math.ceil((block + STACK_SIZE) / alignment) * alignment;

  const instance = await WebAssembly.instantiate(module, {
    env: {
      ...Object.fromEntries(called.map((name) => [name, host.exports[name]])),
      memory: host.memory,
      __indirect_function_table: table,
      __table_base: pointer(tableBase, false),
      __memory_base: pointer(dataBase, false),
      __stack_pointer: pointer(dataBase, true),
    },
    "GOT.func": Object.fromEntries(functionPointers),
  }).catch((cause) => {
    host.exports.sqlite3_free(block);
    throw new Error(`sqlite-zfunc does not fit this build of SQLite: ${cause.message}`, { cause });
  });
  const functions = /** @type {Functions} */ (instance.exports);
  // Which of the two sets the pointers in the data depends on the version of wasm-ld.
  functions.__wasm_apply_data_relocs?.();
  functions.__wasm_call_ctors?.();
  return functions;
}
