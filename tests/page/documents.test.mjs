// Several files, or a folder, give a row for each file, in the page and by its SQL in the shell.
import assert from "node:assert/strict";
import { test } from "node:test";
import { imported, pasted, read, readAll } from "./files.mjs";

const SITE = {
  "Ann's site/index.HTML":
    "<title>Tea &amp; cake</title><style>p { color: red }</style><h1>Menu</h1><p>lemon <b>ca</b>ke",
  "Ann's site/notes/a.md": "# Shopping\n\n[Lemons](https://color.example) and `</b>`\n",
  "Ann's site/notes/b.txt": Buffer.from("\r\n====\r\nCafé\r\n\r\nthe <b>color</b>\r\n", "latin1"),
  "Ann's site/notes/empty.md": "",
  "Ann's site/logo.png": "color",
  "Ann's site/.git/color.txt": "color",
};
const ROWS = [
  ["Tea & cake", "Menu\nlemon cake", "Ann's site/index.HTML"],
  ["Shopping", "Lemons and </b>", "Ann's site/notes/a.md"],
  ["Café", "the <b>color</b>", "Ann's site/notes/b.txt"],
  ["", "", "Ann's site/notes/empty.md"],
];

test("a folder gives the text that a reader sees, and says what it skips", async () => {
  const { name, note, tables, preamble, found, sql } = await readAll(SITE, "color");
  assert.equal(name, "Ann's site");
  assert.match(note, /Skipped: 2 files/);
  assert.deepEqual(tables.data, [["title", "body", "path"], ...ROWS]);
  assert.deepEqual(imported(preamble, SITE), ROWS);
  assert.deepEqual(found.data, [
    ["Café", "the &lt;b&gt;<mark>color</mark>&lt;/b&gt;", "Ann&#x27;s site/notes/b.txt"],
  ]);
  assert.deepEqual(pasted(sql.data, SITE), found.data);
});

test("the SQL for several files reads only those", async () => {
  const picked = { "b.txt": "Two", "a.htm": "<p>One" };
  const { tables, preamble } = await readAll(picked);
  const rows = [
    ["One", "", "a.htm"],
    ["Two", "", "b.txt"],
  ];
  assert.deepEqual(tables.data.slice(1), rows);
  assert.deepEqual(imported(preamble, { ...picked, "c.txt": "Three" }), rows);
});

test("one page is a row, and so is a folder's one text file", async () => {
  for (const name of ["a.md", "notes/a.txt"])
    assert.deepEqual((await read(name, "Tea\n\ngreen")).tables.data[1], ["Tea", "green", name]);
});

test("a file that cannot be read is named, and the others open", async () => {
  const gone = (name) =>
    Object.assign(new File(["Cake"], name), { arrayBuffer: () => Promise.reject(new Error()) });
  const unreadable = { "a.txt": gone("a.txt"), "c.txt": gone("c.txt") };
  const { tables, note } = await readAll({ ...unreadable, "b.txt": "Tea" });
  assert.deepEqual(tables.data.slice(1), [["Tea", "", "b.txt"]]);
  assert.match(note, /“a.txt” is left out\. The browser cannot read it.* 1 other file cannot/);
  await assert.rejects(readAll(unreadable), /“a.txt” is left out/);
});

test("a folder without such files says so", async () => {
  await assert.rejects(readAll({ "f/a.png": "a", "f/b.png": "b" }), /“f”\. There is no HTML/);
  await assert.rejects(readAll({}), /no files/);
});
