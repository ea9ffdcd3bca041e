// Text files as people save them must give the table that a clean file gives.
import assert from "node:assert/strict";
import { test } from "node:test";
import { imported, read } from "./files.mjs";

const PRICES = [
  ["Name", "Price"],
  ["Cake", "2,00"],
  ["Tea", "1,50"],
];
const CITIES = [
  ["Name", "City", "Remark"],
  ["Zoë", "Köln", "tall, dark; kind"],
  ["José", "Lyon", ""],
  ["Ann", "Oslo", "new"],
];
// A name's ending, and a delimiter that such a file may have.
const FORMS = [
  ["csv", ","],
  ["csv", ";"],
  ["csv", "\t"],
  ["csv", "|"],
  ["tsv", "\t"],
  ["txt", "\t"],
];

const linesOf = (table, d) =>
  table.map((row) => row.map((cell) => (cell.includes(d) ? `"${cell}"` : cell)).join(d));

async function check(name, text, table, note) {
  const got = await read(name, text);
  const context = `${name}: ${JSON.stringify(String(text))}\n${JSON.stringify(got)}`;
  assert.deepEqual(got.tables.data, table, context);
  assert.match(got.note, note, context);
}

// Each gets the lines of a clean file, the delimiter, and what pads a line to the table's width.
const HABITS = {
  nothing: [(lines) => lines, /the first line names the columns\.$/],
  "a title": [
    (lines) => ["Price list", ...lines],
    /line 2 names.*Skipped: 1 line above the header \(“Price list”\)\.$/,
  ],
  "a padded title and a padded blank line": [
    (lines, d, pad) => [`Price list${pad}`, pad, ...lines],
    /line 3 names.*1 line above the header.*, 1 blank line\.$/,
  ],
  "a title with a comma, set apart": [
    (lines) => ["Prices, in March, by Ann, final", "", ...lines],
    /1 line above/,
  ],
  "more titles than rows": [
    (lines) => ["Shop", "Prices", "March", "Draft", "Page 1", ...lines],
    /5 lines above/,
  ],
  comments: [(lines) => ["# by Ann, Bob; and Zoë", '# say, "hi', "#", ...lines], /3 lines above/],
  "comments that have as many cells as the header": [
    (lines, d, pad) => [`# one${pad.replaceAll(d, `${d} two`)}`, ...lines],
    /1 line above/,
  ],
  "hundreds of comments": [
    (lines) => [...Array(300).fill("##a=1,b=2"), ...lines],
    /300 lines above/,
  ],
  "a sep= line": [(lines, d) => [`sep=${d}`, ...lines], /Skipped: the sep= line\.$/],
  "a quoted and padded sep= line": [(lines, d) => [`"SEP=${d}";; `, ...lines], /the sep= line\.$/],
  "a sep= line and a title": [
    (lines, d) => [`"sep=${d}"`, "Prices", ...lines],
    /line 3 names.*sep= line, 1 line above/,
  ],
  "lines of spaces": [
    ([header, ...rows], d) => ["  ", header, " \u00a0", ...rows, ` ${d} `],
    /Skipped: 3 blank lines\.$/,
  ],
  "a delimiter at each line's end": [
    (lines, d) => lines.map((line) => line + d),
    /Skipped: 1 empty column\.$/,
  ],
  "a delimiter at each row's end": [
    ([header, ...rows], d) => [header, ...rows.map((row) => row + d)],
    /Skipped: 1 empty column\.$/,
  ],
  "empty columns on both sides": [
    (lines, d) => lines.map((line) => d + line + d + d),
    /Skipped: 3 empty columns\.$/,
  ],
  "a repeated header": [
    ([header, first, ...rows]) => [header, first, header, ...rows],
    /Skipped: 1 repeated header\.$/,
  ],
  "a blank line after each line": [
    (lines) => lines.flatMap((line) => [line, ""]),
    /blank lines\.$/,
  ],
};

for (const [habit, [rewrite, note]] of Object.entries(HABITS)) {
  test(`a table with ${habit}`, async () => {
    for (const table of [PRICES, CITIES])
      for (const [ending, d] of FORMS)
        for (const end of ["\n", "\r\n", "\r"]) {
          const lines = rewrite(linesOf(table, d), d, d.repeat(table[0].length - 1));
          await check(`a.${ending}`, lines.join(end) + end, table, note);
        }
  });
}

// A file, its table with `|` between the cells and `/` between the rows, and its note.
async function checkEach(name, cases) {
  for (const [text, table, note] of cases)
    await check(
      name,
      text,
      table.split("/").map((row) => row.split("|")),
      note,
    );
}

test("commas in the cells do not make them the delimiter", () =>
  checkEach("a.csv", [
    [
      "Name;Preis (EUR, netto, Stk)\nTea, green;1,50",
      "Name|Preis (EUR, netto, Stk)/Tea, green|1,50",
      /^Split at semicolons/,
    ],
    [
      "Prices, March\nName;Price, net\nCake;2,00\nTea;1,50",
      "Name|Price, net/Cake|2,00/Tea|1,50",
      /1 line above/,
    ],
    ["price\n1,50\n2,00\n3,10", "price/1,50/2,00/3,10", /^One column/],
    ['name\nRoe, Ann\nDoe, Jane\n"Poe, Ed"', "name/Roe, Ann/Doe, Jane/Poe, Ed", /^One column/],
    ["a,b;c\nd,e;f", "a,b|c/d,e|f", /could be split at commas too; a first line of sep=, does/],
  ]));

test("nor do other delimiters in the cells of a file with commas", () =>
  checkEach("a.csv", [
    ["name,tags\nx,a;b\ny,c;d", "name|tags/x|a;b/y|c;d", /^Split at commas[^.]*\.$/],
    ['a,"b;c"\nd,"e;f"', "a|b;c/d|e;f", /^Split at commas[^.]*\.$/],
    ["a,b\t\nc,d\t\n", "a|b/c|d", /^Split at commas[^.]*\.$/],
    ["sep=^\na^b,c\nd^e,f", "a|b,c/d|e,f", /^Split at “\^”/],
    [
      'name, note\r\ntea , "hot, green" \ncake,x\r',
      "name|note/tea|hot, green/cake|x",
      /columns\.$/,
    ],
  ]));

test("a header that looks like a title or a comment stays", () =>
  checkEach("a.csv", [
    ["#,Name\n1,Tea\n2,Cake", "#|Name/1|Tea/2|Cake", /the first line/],
    ["# of cups,Name\n1,Tea\n2,Cake", "# of cups|Name/1|Tea/2|Cake", /the first line/],
    ["##by Ann\n#id,name\na,Tea\nb,Cake", "#id|name/a|Tea/b|Cake", /line 2 names/],
    ["#,name\n#1,Tea\n#2,Cake\n3,Jam", "#|name/#1|Tea/#2|Cake/3|Jam", /the first line/],
    ["colour,name\n#f00,red\n#0f0,green", "colour|name/#f00|red/#0f0|green", /columns\.$/],
    ["name,\nTea,1\nCake,2", "name|column 2/Tea|1/Cake|2", /the first line/],
    [",name\na,Tea\nb,Cake", "column 1|name/a|Tea/b|Cake", /the first line/],
    ["name,price\nkind,EUR\nTea,1\nCake,2", "name|price/kind|EUR/Tea|1/Cake|2", /the first line/],
    [
      "name,home\nAnn,Main St, Oslo, NO\nBob,High St, Bath, UK\nCy,Quay, Cork, IE",
      "name|home|column 3|column 4/Ann|Main St|Oslo|NO/Bob|High St|Bath|UK/Cy|Quay|Cork|IE",
      /more cells than names on line 2 and 2 more/,
    ],
  ]));

test("other lines above the header are skipped", () =>
  checkEach("a.csv", [
    [
      "Item,,Sales,\nid,name,net,tax\n1,Tea,2,3\n2,Jam,4,5",
      "id|name|net|tax/1|Tea|2|3/2|Jam|4|5",
      /\(“Item Sales”\)/,
    ],
    ["Report;;\nDay;1.3.;2.3.\na;3;4\nb;5;6", "Day|1.3.|2.3./a|3|4/b|5|6", /line 2 names/],
    ["Export,2024-03-01\nName,Price\nA,1\nB,2", "Name|Price/A|1/B|2", /line 2 names/],
    ["```csv\r\na,b\r\nc,d\r\n```\r\n", "a|b/c|d", /Skipped: the ``` lines\.$/],
    [
      "Sales;;\nName;2023;2024\nTea;1;2\nCake;3;4",
      "Name|2023|2024/Tea|1|2/Cake|3|4",
      /line 2 names/,
    ],
    [
      "Account:;Ann\nFrom;1.3.2024\n\nDay;Text;Sum\n2.3.;Tea;1\n3.3.;Jam;2",
      "Day|Text|Sum/2.3.|Tea|1/3.3.|Jam|2",
      /2 lines above/,
    ],
  ]));

test("quotes that enclose no cell are text", async () => {
  for (const name of ["a.csv", "a.tsv", "a.txt"])
    await checkEach(name, [
      [
        'title\tyear\n"Weird\t1999\ntea\t2000\nsay "hi"\t2001',
        'title|year/"Weird|1999/tea|2000/say "hi"|2001',
        /Quotes are read as text.*line 2/,
      ],
      ['title\tyear\n"Weird\t1999\ntea\t2000', 'title|year/"Weird|1999/tea|2000', /line 2/],
      [
        'title\tyear\n"Weird" Al\t1999\n"Low"\t1977',
        'title|year/"Weird" Al|1999/"Low"|1977',
        /line 2/,
      ],
      [
        'title\tyear\n"two\nlines"\t1999\n"a" b\t2000',
        'title|year/two\nlines|1999/"a" b|2000',
        /as text, on line 4/,
      ],
    ]);
  await checkEach("a.csv", [
    [
      'title,year\n"Weird,1999\ntea,2000\n"a, b",2001',
      'title|year/"Weird|1999/tea|2000/a, b|2001',
      /as text, on line 2\./,
    ],
  ]);
  await assert.rejects(read("a.csv", 'a,b\n"1\n2",3\n4,"5\n'), /line 4 is never closed/);
});

test("what could be read in another way is named", async () => {
  await checkEach("a.csv", [
    [
      'title\tyear\n"Weird\t1999\ndisc 12"\t2001',
      "title|year/Weird\t1999\ndisc 12|2001",
      /Quotes join lines that could each be a row, from line 2/,
    ],
    ["#note,more\na,b\nc,d", "#note|more/a|b/c|d", /Line 1 starts with #, but fits/],
    ["People\nName, City\nAnn, Oslo", "People/Name, City/Ann, Oslo", /a first line of sep=, does/],
    ["sep=,\nPeople\nName, City\nAnn, Oslo", "Name|City/Ann|Oslo", /1 line above/],
    ["Tea,1\nCake,2", "Tea|1/Cake|2", /Line 1 looks like a row/],
  ]);
  const table = [
    ["name", "price", "column 3"],
    ["Tea", "1", null],
    ["Jam", "2", "50"],
    ["Pie", "3", null],
  ];
  await check(
    "a.csv",
    "name,price\nTea,1\nJam,2,50\nPie,3",
    table,
    /more cells than names on line 3;/,
  );
});

test("text with tabs and an empty first cell is a table, in any encoding", async () => {
  const text = "\ufeff\tName\r\na\tZoë\r\nb\tJosé\r\n";
  const table = [
    ["column 1", "Name"],
    ["a", "Zoë"],
    ["b", "José"],
  ];
  for (const bytes of [text, Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()])
    await check("a.txt", bytes, table, /^Split at tabs/);
});

test("text with some tabs is no table", async () => {
  const texts = [
    "\tone\n\ttwo\n\tthree",
    "all:\n\tcc a.c\n\tld a.o",
    "\tif a\n\t\tthen b\n\tend",
    "one\ttwo\nthree\nfour\nfive\tsix",
    "a\tb",
    "/* Limits */\n#define LOW\t1\n#define HIGH\t9\n#define MOST\t99",
    "struct point {\n\tint\tx;\n\tint\ty;\n\tint\tz;\n\tint\tw;\n};",
    "\tf();\t// one\n\tg();\n\th();\n\t\ti();",
    `${"A line of prose.\n".repeat(9)}a\tb\nc\td`,
  ];
  for (const text of texts)
    await check("a.txt", text, [["line"], ...text.split("\n").map((line) => [line])], /^Each line/);
});

test("without a header, the first line is a row, in the shell too", async () => {
  for (const [ending, d] of FORMS) {
    const rows = [...PRICES.slice(1), PRICES[1]];
    const contents = { [`a.${ending}`]: `${linesOf(rows, d).join("\n")}\n` };
    const { tables, note, preamble } = await read(...Object.entries(contents)[0], "", false);
    assert.deepEqual(tables.data, [["column 1", "column 2"], ...rows], d);
    assert.match(note, /the first line is a row too\.$/);
    assert.deepEqual(imported(preamble, contents), rows, d);
  }
});

test("without a header, no row is taken for a title or a comment", async () => {
  const { tables, note } = await read("a.csv", "sep=;\n#1\n\nAnn;Oslo\nZoë;Köln\n", "", false);
  assert.deepEqual(tables.data.slice(1), [
    ["#1", null],
    ["Ann", "Oslo"],
    ["Zoë", "Köln"],
  ]);
  assert.match(note, /Skipped: the sep= line, 1 blank line\.$/);
});

test("a spreadsheet's own file is refused, but not text that is named like one", async () => {
  const zip = Buffer.from("504b03041400", "hex");
  const compound = Buffer.from("d0cf11e0a1b11ae100", "hex");
  for (const [name, bytes] of Object.entries({ "a.XLSX": zip, "a.ods": zip, "a.xls": compound }))
    await assert.rejects(read(name, bytes), /a spreadsheet's own file\. Save it as CSV/);
  await check("export.xls", linesOf(PRICES, "\t").join("\n"), PRICES, /tabs/);
});

test("a control character is named with its line", async () => {
  await assert.rejects(read("a.csv", "a,b\nc,d\0\n"), /line 2 has a NUL/);
  await assert.rejects(read("a.txt", Buffer.from("ab", "utf16le")), /without a byte-order mark/);
});

test("a file without rows says so", async () => {
  for (const text of ["sep=;\n", ";;\n;;\n", ",\n", "a;b\n;\n \n"])
    await assert.rejects(read("a.csv", text), /no rows below/, text);
});
