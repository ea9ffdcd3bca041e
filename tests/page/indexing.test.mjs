// Every kind of table gets an index, by SQL that the shell can run on the same file.
import assert from "node:assert/strict";
import { test } from "node:test";
import { database, pasted, read } from "./files.mjs";

const CAKE = [["lemon <mark>cake</mark>"]];

// What a table t with the column `text` is made with, its other columns' values, and whether the
// page must index a copy.
const TABLES = [
  ["TABLE t(text)", [], false],
  ["TABLE t(text, id INTEGER PRIMARY KEY)", [7, -3], false],
  ["TABLE t(text, key PRIMARY KEY) WITHOUT ROWID", ["x'00'", "1.5"], false],
  ["TABLE t(text, score, PRIMARY KEY (text, score))", [1, 1], false],
  ["TABLE t(text, RowId)", [1, 1], false],
  ["TABLE t(text, rowid, oid, _rowid_)", ["1, 1, 1", "1, 1, 1"], true],
  ["TABLE t(text, n, PRIMARY KEY (text, n)) WITHOUT ROWID", [1, 1], true],
  ["TABLE t(text, id INT PRIMARY KEY)", [1, "NULL"], true],
  ["VIRTUAL TABLE t USING fts5(text)", [], true],
  ["VIRTUAL TABLE t USING fts4(text)", [], true],
];

test("a table is indexed itself if it can be, and else as a copy", async () => {
  for (const [schema, others, isCopied] of TABLES) {
    const rows = ["'green tea'", "'lemon cake'"].map((text, n) =>
      others.length ? `(${text}, ${others[n]})` : `(${text})`,
    );
    const bytes = database(`CREATE ${schema}; INSERT INTO t VALUES ${rows}`);
    const { found, sql } = await read("app.db", bytes, "cakes");
    assert.deepEqual(found, { t: CAKE }, schema);
    assert.equal(sql.t.includes("t_copy"), isCopied, schema);
    assert.deepEqual(pasted(sql.t, { "app.db": bytes }), CAKE, schema);
  }
});

test("keys that differ only in case stay apart", async () => {
  const bytes = database(`CREATE TABLE t(text, k COLLATE NOCASE, PRIMARY KEY (k COLLATE BINARY));
    INSERT INTO t VALUES ('green tea', 'a'), ('lemon cake', 'A')`);
  assert.deepEqual((await read("app.db", bytes, "cake")).found.t, [[...CAKE[0], "A"]]);
});

test("a file's own index is not offered, and no name of the file is taken", async () => {
  const bytes = database(`CREATE TABLE t(id BLOB PRIMARY KEY, text);
    CREATE VIRTUAL TABLE T_search USING "ZINDEX" (t, text);
    INSERT INTO t VALUES (1, 'lemon cake');
    CREATE TABLE t_search2_zkeys(x); INSERT INTO t_search2_zkeys VALUES ('kept');`);
  const { note, tables, found, sql } = await read("app.db", bytes, "cake");
  assert.equal(note, "");
  assert.deepEqual(Object.keys(tables), ["t", "t_search2_zkeys"]);
  assert.deepEqual(found.t, CAKE);
  assert.deepEqual(pasted(sql.t, { "app.db": bytes }), CAKE);
});

test("a column of markup is searched and shown as a reader sees it", async () => {
  const bytes = database(`CREATE TABLE t(a, b, c, d); INSERT INTO t VALUES
    ('<p class=cake>tea</p>', '[tea](https://cake.example)', '{"cake": "tea"}', 'a < b'),
    ('<p>lemon <b>cake</b></p>', '# A **cake**', '["cake"]', '[1] cake')`);
  const { found, sql } = await read("app.db", bytes, "cake");
  assert.match(sql.t, /zindex\("t", "a" html, "b" markdown, "c" json, "d"\)/);
  const cells = ["lemon ", "A ", "", "[1] "].map((start) => `${start}<mark>cake</mark>`);
  assert.deepEqual(found.t, [cells]);
  assert.deepEqual(pasted(sql.t, { "app.db": bytes }), [cells]);
});

test("the SQL for a file does not touch a table of the same name in the shell", async () => {
  const text = "text\nlemon cake\n";
  const { sql } = await read("a.csv", text, "cake");
  const own = database("CREATE TABLE data(text); INSERT INTO data VALUES ('my cake')");
  assert.deepEqual(pasted(sql.data, { "a.csv": text, "own.db": own }), CAKE);
});

test("the SQL imports a plain file, and leaves the rows of any other to the reader", async () => {
  for (const [name, delimiter] of [
    ["a.csv", ","],
    ['|my "best" café.csv', ";"],
    ["-a.tsv", "\t"],
  ]) {
    const text = `\ufeffkey${delimiter}the text\r\n1${delimiter}lemon cake\r\n`;
    const { sql } = await read(name, text, "cake");
    assert.deepEqual(pasted(sql.data, { [name]: text }), [["1", ...CAKE[0]]], name);
  }
  for (const text of [
    "# a note\na,b\n1,cake\n",
    "a, b\n1, cake\n",
    "a,a\n1,cake\n",
    "a,b\r1,cake\r",
  ]) {
    const { sql } = await read("odd.csv", text, "cake");
    assert.match(sql.data, /^-- The file's rows go into this table/m, text);
    assert.deepEqual(pasted(sql.data, { "odd.csv": text }), []);
  }
});
