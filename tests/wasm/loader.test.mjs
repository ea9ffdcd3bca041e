// The loader's behaviour, with sound builds of SQLite and with ones that lack something.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { load } from "../../ext/bindings/wasm/index.mjs";
import { growMemory, startSqlite } from "./sqlite.mjs";

function answer(sqlite3, sql) {
  const db = new sqlite3.oo1.DB();
  try {
    return db.selectValue(sql);
  } finally {
    db.close();
  }
}

const count = (sqlite3) => answer(sqlite3, "SELECT zcount('banana', 'ana')");
const kernel = (sqlite3) => answer(sqlite3, "SELECT zfunc_kernel()");
const withExports = ({ wasm }, changes) => ({
  wasm: { memory: wasm.memory, exports: { ...wasm.exports, ...changes } },
});

test("all that a page downloads is at most 260 KB gzipped", (t) => {
  const folder = new URL("../../ext/bindings/wasm/", import.meta.url);
  const names = [
    ...fs.readdirSync(folder).filter((name) => name.endsWith(".mjs")),
    "lib/packed.mjs",
  ];
  const sizes = names.map((name) => gzipSync(fs.readFileSync(new URL(name, folder))).length);
  const total = sizes.reduce((a, b) => a + b);
  t.diagnostic(`${total} bytes`);
  assert.ok(total > 20_000 && total <= 260_000, `${total} bytes`);
});

test("only databases opened afterwards, in that SQLite, have zfunc", async () => {
  const [sqlite3, other] = [await startSqlite(), await startSqlite()];
  const early = new sqlite3.oo1.DB();
  await load(sqlite3);
  assert.equal(kernel(sqlite3), "simd128");
  assert.throws(() => early.exec("SELECT zfunc_kernel()"), /no such function/);
  assert.throws(() => count(other), /no such function/);
  await load(other);
  assert.deepEqual([count(sqlite3), count(other)], [2, 2]);
});

test("loading again, also at the same time, takes no more room", async () => {
  const [once, often] = [await startSqlite(), await startSqlite()];
  await load(once);
  await Promise.all([load(often), load(often)]);
  const open = new often.oo1.DB();
  await load(often);
  assert.equal(often.wasm.functionTable().length, once.wasm.functionTable().length);
  assert.equal(open.selectValue("SELECT zcount('banana', 'ana')"), 2);
});

test("loading again undoes sqlite3_reset_auto_extension", async () => {
  const sqlite3 = await startSqlite();
  await load(sqlite3);
  sqlite3.capi.sqlite3_reset_auto_extension();
  assert.throws(() => count(sqlite3), /no such function/);
  await load(sqlite3);
  assert.equal(count(sqlite3), 2);
});

test("a kernel can be chosen, and a wrong name changes nothing", async () => {
  const sqlite3 = await startSqlite();
  await load(sqlite3, { kernel: "portable" });
  await assert.rejects(load(sqlite3, { kernel: "avx2" }), /avx2 is not a kernel/);
  assert.equal(kernel(sqlite3), "portable");
});

test("it loads into used memory, and memory may grow within a call", async () => {
  const sqlite3 = await startSqlite();
  const { wasm } = sqlite3;
  growMemory(sqlite3);
  const used = wasm.alloc(1 << 20);
  wasm.heap8u().fill(0xff, used, used + (1 << 20));
  wasm.dealloc(used);
  await load(sqlite3);
  const size = wasm.memory.buffer.byteLength;
  const text = "printf('%.*c', 100000, 'a')";
  const marked = `zhighlight(${text}, 'a', printf('%.*c', 400, '<'), '>', 0, 'nooverlap')`;
  assert.equal(answer(sqlite3, `SELECT length(${marked})`), 100_000 * 402);
  assert.ok(wasm.memory.buffer.byteLength > size);
});

test("a result over the length limit is an error", async () => {
  const sqlite3 = await startSqlite();
  await load(sqlite3);
  const db = new sqlite3.oo1.DB();
  sqlite3.config.warn = () => {};
  sqlite3.capi.sqlite3_limit(db, sqlite3.capi.SQLITE_LIMIT_LENGTH, 100);
  const sql = "SELECT zhighlight(printf('%.*c', 99, 'a'), 'a', '<', '>')";
  assert.throws(() => db.exec(sql), /too big/);
});

test("what a build of SQLite lacks is named, and a later load still works", async () => {
  const sqlite3 = await startSqlite();
  const refuses = (changes, error) => assert.rejects(load(withExports(sqlite3, changes)), error);
  await refuses(
    { sqlite3_declare_vtab: undefined, sqlite3_auto_extension: undefined },
    /does not export (?=.*sqlite3_declare_vtab)(?=.*sqlite3_auto_extension)/,
  );
  await refuses({ __indirect_function_table: undefined }, /export __indirect_function_table/);
  const fixedTable = new WebAssembly.Table({ element: "anyfunc", initial: 1, maximum: 1 });
  await refuses({ __indirect_function_table: fixedTable }, /ALLOW_TABLE_GROWTH/);
  await refuses({ sqlite3_limit: sqlite3.wasm.exports.sqlite3_step }, /not fit.*sqlite3_limit/);
  await refuses({ sqlite3_malloc: () => 0 }, /out of memory/);
  assert.throws(() => count(sqlite3), /no such function/);
  await load(sqlite3);
  assert.equal(count(sqlite3), 2);
});

test("anything but an SQLite is refused", async () => {
  for (const wrong of [undefined, {}, startSqlite, startSqlite()]) {
    await assert.rejects(load(wrong), { name: "TypeError", message: /await init\(\)/ });
  }
});
