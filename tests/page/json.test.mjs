// JSON gives a column for each key, in the page and by its SQL in the shell.
import assert from "node:assert/strict";
import { test } from "node:test";
import { imported, read } from "./files.mjs";

async function check(name, text, table) {
  const { tables, preamble } = await read(name, text);
  assert.deepEqual(tables.data, table, text);
  assert.deepEqual(imported(preamble, { [name]: text }), table.slice(1), text);
}

const ITEMS = ['{"name": "Zo\\u00eb\\n", "age": 7}', '{"tags": ["a", {"b": 1}], "name": null}'];
const TABLE = [
  ["name", "age", "tags"],
  ["Zoë\n", 7, null],
  [null, null, '["a",{"b":1}]'],
];

test("an array, JSON Lines and an array within an object give the same table", async () => {
  await check("it's.json", `\ufeff[\n${ITEMS.join(",\n")}\n]\n`, TABLE);
  for (const name of ["a.jsonl", "a.NDJSON", "a.json"])
    await check(name, `\r\n${ITEMS.join("\r\n\r\n")}\r\n`, TABLE);
  await check("a.json", `{"count": 2, "links": [{}], "the.items": [${ITEMS}]}`, TABLE);
});

test("any key makes a column", async () => {
  const item = String.raw`{"a": 1, "A": 2, "": 3, "it's \"b\"?": 4, "c.d[0]": 5, "caf\u00e9": 6}`;
  const names = ["a", "A 2", "column 3", 'it\'s "b"?', "c.d[0]", "café"];
  await check("a.json", `[${item}]`, [names, [1, 2, 3, 4, 5, 6]]);
});

test("one object is a row, and an item that is no object has the column value", async () => {
  await check("a.json", '{\n"a": "x", "b": [1]}', [
    ["a", "b"],
    ["x", "[1]"],
  ]);
  await check("a.jsonl", '{"a": [{"b": 1}]}', [["a"], ['[{"b":1}]']]);
  const table = [
    ["value", "a"],
    ["x", null],
    ["[1]", null],
    [null, 2],
  ];
  await check("a.json", '["x", [1], {"a": 2}]', table);
  await check("a.jsonl", '"x"\n[1]\n{"a": 2}', table);
});

test("a long number keeps its digits", async () => {
  const { tables } = await read("a.jsonl", '{"id": 9007199254740993}');
  assert.deepEqual(tables.data[1], [9007199254740993n]);
});

test("what is not JSON, or has no values, says so", async () => {
  const wide = JSON.stringify({ ...Array(501).fill(0) });
  for (const [name, text, message] of [
    ["a.json", '[\n{"a": 1},', /It is not JSON/],
    ["a.json", '{"a": 1}\n\n{a: 2}', /Line 3 is not JSON/],
    ["a.json", "[]", /no values/],
    ["a.jsonl", "{}\n{}", /no values/],
    ["a.json", wide, /501 columns/],
  ])
    await assert.rejects(read(name, text), message);
});
