// Databases from programs that have collations and modules which the page lacks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { database, read } from "./files.mjs";

test("tables with an application's own collations are searched", async () => {
  const schemas = [
    "CREATE TABLE t(name TEXT COLLATE uint)",
    "CREATE TABLE t(name TEXT COLLATE uint); CREATE INDEX i ON t(name)",
    "CREATE TABLE t(name TEXT); CREATE INDEX i ON t(name COLLATE uint DESC)",
    "CREATE TABLE t(name TEXT COLLATE uint UNIQUE CHECK (name > '' COLLATE uint))",
    "CREATE TABLE t(name TEXT COLLATE uint PRIMARY KEY) WITHOUT ROWID",
    "CREATE TABLE t(name TEXT, PRIMARY KEY (name COLLATE uint)) WITHOUT ROWID",
  ];
  for (const schema of schemas)
    for (const collation of ["LOCALIZED", '"de DE"']) {
      // The shell has `uint`, whose order is not that of the bytes.
      const bytes = database(`${schema}; INSERT INTO t VALUES ('10 teas'), ('9 cakes'), ('jam');
        PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'uint', '${collation}');`);
      const { note, tables, found } = await read("app.db", bytes, "cakes");
      assert.equal(note, "", schema);
      assert.deepEqual(tables.t.flat().sort(), ["10 teas", "9 cakes", "jam", "name"], schema);
      assert.deepEqual(found.t, [["9 <mark>cakes</mark>"]], schema);
    }
});

test("an FTS3 or FTS4 table is searched, and its shadow tables are not offered", async () => {
  for (const module of ["fts3", "FTS4"]) {
    const bytes =
      database(`CREATE VIRTUAL TABLE "my notes" USING ${module}(title, "2nd", tokenize=porter);
      INSERT INTO "my notes" VALUES ('Tea', 'green'), ('Cake', 'lemon');
      CREATE TABLE "my notes_archive"(x); INSERT INTO "my notes_archive" VALUES ('old');
      CREATE TABLE page_content(x); INSERT INTO page_content VALUES ('kept');`);
    const { note, tables, found } = await read("app.db", bytes, "lemon");
    assert.equal(note, "");
    assert.deepEqual(tables, {
      "my notes": [
        ["docid", "title", "2nd"],
        [1, "Tea", "green"],
        [2, "Cake", "lemon"],
      ],
      "my notes_archive": [["x"], ["old"]],
      page_content: [["x"], ["kept"]],
    });
    assert.deepEqual(found["my notes"], [["Cake", "<mark>lemon</mark>"]]);
  }
});

test("an FTS4 table without text of its own is named, and the table with its text stays", async () => {
  const bytes = database(`CREATE TABLE f_content(body); INSERT INTO f_content VALUES ('tea');
    CREATE VIRTUAL TABLE f USING fts4(content="f_content", body);
    CREATE VIRTUAL TABLE g USING fts4(body, content="");
    CREATE VIRTUAL TABLE r USING rtree(id, low, high);`);
  const { note, tables } = await read("app.db", bytes);
  assert.deepEqual(tables, { f_content: [["body"], ["tea"]], r: [["id", "low", "high"]] });
  assert.match(note, /“f” is left out.*“g” is left out/);
});
