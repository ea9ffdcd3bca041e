// Opens files as the page's worker does, without a browser.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { load } from "../../ext/bindings/wasm/index.mjs";
import { makeIndex } from "../../ext/page/indexing.mjs";
import { open } from "../../ext/page/open.mjs";
import { find } from "../../ext/page/search.mjs";
import { quoted } from "../../ext/page/sql.mjs";
import { startSqlite } from "../wasm/sqlite.mjs";

const sqlite3 = await startSqlite();
await load(sqlite3);

// The note, and for each table its header and rows, the rows that the query finds, and its SQL.
export async function read(name, bytes, query = "") {
  const { db, opened } = await open(sqlite3, [new File([bytes], name)]);
  const tables = {};
  const found = {};
  const sql = {};
  for (const { name: table, columns: all } of opened.tables) {
    const columns = all.map((column) => column.name);
    tables[table] = [columns, ...db.selectArrays(`SELECT * FROM ${quoted(table)}`)];
    const texts = all.filter((column) => column.holdsText).map((column) => column.name);
    if (!query) continue;
    const index = makeIndex(sqlite3, db, { table, columns: texts }, () => {});
    const answer = find(db, index, query);
    found[table] = answer.rows.map((row) => row.cells);
    sql[table] = opened.preamble + answer.sql;
  }
  db.close();
  return { note: opened.note, tables, found, sql };
}

function inScratchFolder(action) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "zfunc-page-"));
  try {
    return action(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function shell(cwd, database, input) {
  fs.symlinkSync(path.resolve(process.env.ZFUNC_LIBRARY), path.join(cwd, "zfunc.so"));
  return execFileSync("sqlite3", ["-bail", database], { cwd, input, encoding: "utf8" });
}

export const database = (sql) =>
  inScratchFolder((folder) => {
    shell(folder, "db", `.load ./zfunc\n${sql}`);
    return fs.readFileSync(path.join(folder, "db"));
  });

// The cells that the native shell prints for the page's SQL, on or beside that file.
export const pasted = (sql, name, bytes) =>
  inScratchFolder((folder) => {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), bytes);
    const lines = shell(folder, name.endsWith(".db") ? name : ":memory:", sql).split("\n");
    return lines.slice(0, -1).map((line) => line.split("|").slice(3));
  });
