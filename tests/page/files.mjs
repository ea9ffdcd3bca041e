// Opens files as the page's worker does, without a browser.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { load } from "../../ext/loaders/wasm/index.mjs";
import { open } from "../../ext/page/open.mjs";
import { find } from "../../ext/page/search.mjs";
import { quoted } from "../../ext/page/sql.mjs";
import { startSqlite } from "../wasm/sqlite.mjs";

const sqlite3 = await startSqlite();
await load(sqlite3);

// The note, and for each table its header and rows, and the rows that the query finds.
export async function read(name, bytes, query = "") {
  const { db, opened } = await open(sqlite3, [new File([bytes], name)]);
  const tables = {};
  const found = {};
  for (const { name: table, columns: all } of opened.tables) {
    const columns = all.map((column) => column.name);
    tables[table] = [columns, ...db.selectArrays(`SELECT * FROM ${quoted(table)}`)];
    const texts = all.filter((column) => column.holdsText).map((column) => column.name);
    if (query) found[table] = find(db, { table, columns: texts, query }).rows.map((r) => r.cells);
  }
  db.close();
  return { note: opened.note, tables, found };
}

export function database(sql) {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "zfunc-page-"));
  try {
    execFileSync("sqlite3", ["-bail", "db"], { cwd, input: sql });
    return fs.readFileSync(path.join(cwd, "db"));
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}
