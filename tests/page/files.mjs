// Opens files as the page's worker does, without a browser.
import assert from "node:assert/strict";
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
export const read = (name, bytes, query, hasHeader) => readAll({ [name]: bytes }, query, hasHeader);

// The same for several files, by their paths. Each is given as its contents or as a File.
export async function readAll(contents, query = "", hasHeader = true) {
  const files = Object.entries(contents).map(([name, bytes]) =>
    bytes instanceof File ? bytes : new File([bytes], name),
  );
  const { db, opened } = await open(sqlite3, { files, hasHeader });
  const tables = {};
  const found = {};
  const sql = {};
  for (const { name: table, columns: all } of opened.tables) {
    const columns = all.map((column) => column.name);
    tables[table] = [columns, ...db.selectArrays(`SELECT * FROM ${quoted(table)}`)];
    const texts = all.filter((column) => column.holdsText);
    if (!query) continue;
    const index = makeIndex(sqlite3, db, { table, columns: texts }, () => {});
    const answer = find(db, index, query, 0);
    found[table] = answer.rows.map((row) => row.cells);
    sql[table] = opened.preamble + answer.sql;
  }
  db.close();
  return { name: opened.name, note: opened.note, preamble: opened.preamble, tables, found, sql };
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

// The rows that the native shell prints for the script's last statement, on or beside those files.
// It runs the script twice, and both runs must agree.
function lastRows(script, statement, contents) {
  const MARK = "=== rows ===";
  const run = `.mode list\n${script}\n.print ${MARK}\n.mode json\n${statement}\n.print ${MARK}\n`;
  return inScratchFolder((folder) => {
    for (const [name, bytes] of Object.entries(contents)) {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.writeFileSync(path.join(folder, name), bytes);
    }
    const file = Object.keys(contents).find((name) => name.endsWith(".db")) ?? "own.db";
    const [, first, , second] = shell(folder, file, run + run).split(`${MARK}\n`);
    assert.equal(second, first);
    return JSON.parse(first || "[]").map(Object.values);
  });
}

// The cells of the rows that the page's SQL finds in the shell.
export function pasted(sql, contents) {
  const search = sql.lastIndexOf("SELECT hit.score");
  const rows = lastRows(sql.slice(0, search), sql.slice(search), contents);
  return rows.map((row) => row.slice(4).map((cell) => cell ?? ""));
}

// The rows of the table that the page's SQL makes in the shell.
export const imported = (preamble, contents) => lastRows(preamble, "SELECT * FROM data;", contents);
