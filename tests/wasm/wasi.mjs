// Runs a C test that was compiled for WASI. Its calls to SQLite, if any, go to SQLite's WebAssembly
// build with zfunc in it. The two have separate memories, so strings are copied on the way.
// Usage: wasi.mjs PROGRAM.wasm [--grow]
import fs from "node:fs";
import { WASI } from "node:wasi";
import { extensionIn } from "../../ext/bindings/wasm/extension.mjs";
import { growMemory, startSqlite } from "./sqlite.mjs";

const sqlite3 = await startSqlite();
const { wasm } = sqlite3;
const api = wasm.exports;
const extension = await extensionIn(wasm);
const TRANSIENT = -1;

let program;
const programBytes = () => new Uint8Array(program.memory.buffer);
const programString = (address) =>
  programBytes().slice(address, programBytes().indexOf(0, address));

function withCopy(bytes, use) {
  const address = wasm.alloc(bytes.length + 1);
  wasm.heap8u().set(bytes, address);
  wasm.heap8u()[address + bytes.length] = 0;
  const result = use(address);
  wasm.dealloc(address);
  return result;
}

// Lasts until the next call, which is as long as the tests keep such a pointer.
// The pages are our own: each call to the program's malloc would run its start-up code again.
const PAGE = 65536;
let returned = 0;
let room = 0;
function toProgram(address, size) {
  if (!address) return 0;
  if (size >= room) {
    const pages = Math.ceil((2 * size + 1) / PAGE);
    returned = program.memory.grow(pages) * PAGE;
    room = pages * PAGE;
  }
  programBytes().set(wasm.heap8u().subarray(address, address + size), returned);
  programBytes()[returned + size] = 0;
  return returned;
}

function withHandle(destination, use) {
  return withCopy(new Uint8Array(4), (handle) => {
    const code = use(handle);
    new DataView(program.memory.buffer).setUint32(destination, wasm.peek32(handle), true);
    return code;
  });
}

const binder = (bind) => (statement, index, address, size) =>
  withCopy(
    size < 0 ? programString(address) : programBytes().slice(address, address + size),
    (copy) => bind(statement, index, copy, size, TRANSIENT),
  );
const reader = (read) => (statement, column) =>
  toProgram(read(statement, column), api.sqlite3_column_bytes(statement, column));

// All others take and give only numbers and handles.
const copying = {
  open_on_kernel(file, kernel, db) {
    extension.start(new TextDecoder().decode(programString(kernel)) || undefined);
    if (process.argv.includes("--grow")) growMemory(sqlite3);
    return withCopy(programString(file), (name) =>
      withHandle(db, (handle) => api.sqlite3_open(name, handle)),
    );
  },
  sqlite3_close: api.sqlite3_close_v2,
  sqlite3_exec: (db, sql) => withCopy(programString(sql), (text) => api.sqlite3_exec(db, text)),
  sqlite3_prepare_v2: (db, sql, size, statement) =>
    withCopy(programString(sql), (text) =>
      withHandle(statement, (handle) => api.sqlite3_prepare_v2(db, text, size, handle, 0)),
    ),
  sqlite3_errmsg: (db) => toProgram(api.sqlite3_errmsg(db), wasm.cstrlen(api.sqlite3_errmsg(db))),
  sqlite3_bind_blob: binder(api.sqlite3_bind_blob),
  sqlite3_bind_text: binder(api.sqlite3_bind_text),
  sqlite3_column_blob: reader(api.sqlite3_column_blob),
  sqlite3_column_text: reader(api.sqlite3_column_text),
};

const unicode = "/usr/share/unicode";
const wasi = new WASI({ version: "preview1", env: process.env, preopens: { [unicode]: unicode } });
const { instance } = await WebAssembly.instantiate(fs.readFileSync(process.argv[2]), {
  wasi_snapshot_preview1: wasi.wasiImport,
  env: { ...api, ...copying },
});
program = instance.exports;
process.exitCode = wasi.start(instance);
