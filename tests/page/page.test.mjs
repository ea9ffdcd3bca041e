// Uses the page in Chromium as a visitor does.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, afterEach, beforeEach, test } from "node:test";
import { pathToFileURL } from "node:url";
import { settled, startBrowser } from "./browser.mjs";
import { pasted } from "./files.mjs";

const { page, url, stop } = await startBrowser();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "zfunc-page-"));
after(() => stop().finally(() => fs.rmSync(folder, { recursive: true })));
page.setDefaultTimeout(20_000);

const errors = [];
const requests = [];
page.on("pageerror", (error) => errors.push(error));
page.on("request", (request) => requests.push(request.url()));

beforeEach(async () => {
  await page.goto(url);
  await settled(page);
  requests.length = 0;
});
afterEach(() => assert.deepEqual(errors.splice(0), []));

const texts = (selector) => page.locator(selector).allTextContents();
const text = (selector) => page.textContent(selector);
const columns = async () => (await texts("#columns bdi")).join("|");
const focused = () => page.evaluate(() => document.activeElement.id);
const rows = () =>
  page.$$eval(".cells", (all) => all.map((row) => [...row.children].map((p) => p.textContent)));
const file = (name, bytes) => ({ name, mimeType: "", buffer: Buffer.from(bytes) });

async function search(query) {
  await page.fill("#query", query);
  await settled(page);
  return texts("#rows mark");
}

async function pick(...files) {
  await page.setInputFiles("#file", files);
  await settled(page);
}

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}

// The bytes of a database, and of its log while the database is still open.
function database(sql) {
  const cwd = fs.mkdtempSync(path.join(folder, "db-"));
  const input = `${sql};\n.shell cp db copy; touch log; test ! -f db-wal || cp db-wal log\n`;
  execFileSync("sqlite3", ["-bail", "db"], { cwd, input });
  return ["copy", "log"].map((name) => fs.readFileSync(path.join(cwd, name)));
}

test("typing shows ranked and marked rows, the time and the SQL", async () => {
  assert.equal((await rows()).length, 10);
  assert.match(await text("#status"), /^1 to 10 of 26 rows, indexed in/);
  await page.keyboard.type("resturant");
  await settled(page);
  assert.equal((await rows())[0][0], "Harbour restaurant");
  assert.equal((await texts("#rows mark"))[0], "restaurant");
  const scores = (await texts(".score")).map((score) => Number(score.slice("score ".length)));
  assert.ok(scores[0] > scores.at(-1) && scores.every((n, i) => !i || n <= scores[i - 1]));
  assert.match(await text("#status"), /^\d rows found in [\d.]+ ms$/);
  assert.match(await text("#sql"), /zindex\("data", "title", "body"\).*'resturant'\)/s);
  assert.deepEqual(await search("zeppelin"), []);
  assert.match(await text("#status"), /^0 rows found/);
});

const titles = async () => (await rows()).map(([title]) => title);

test("other forms and questions find their rows", async () => {
  await search("cheap restaurants");
  const found = await titles();
  assert.equal(found[0], "Harbour restaurant");
  assert.ok(found.includes("Café Zoë") && found.includes("Night train to Vienna"), `${found}`);
  await search("which trains go to Vienna at night?");
  const trains = ["Night train to Vienna", "Last train of the night"];
  assert.deepEqual((await titles()).slice(0, 2), trains);
});

test("rows that lack terms say how many", async () => {
  await search("sauna wifi rooms");
  const lacks = await page.$$eval("#rows li", (all) =>
    all.map((row) => row.querySelector(".missing")?.textContent),
  );
  assert.equal((await titles())[0], "Guest house by the lake");
  assert.deepEqual(lacks.slice(0, 3), [undefined, ...Array(2).fill("Lacks 2 of your terms")]);
});

test("a misspelling is offered its correction, by keyboard too", async () => {
  assert.ok(await page.isHidden("#suggestion"));
  await search("strong cofee");
  assert.equal(await text("#suggestion"), "Did you mean strong coffee?");
  await page.focus("#corrected");
  await press("Enter");
  assert.equal(await page.inputValue("#query"), "strong coffee");
  assert.equal(await focused(), "query");
  assert.equal((await titles())[0], "Café Zoë");
  assert.ok(await page.isHidden("#suggestion"));
});

const completions = () => texts("#completions bdi");

test("suggestions finish the last word, by keyboard and by mouse", async () => {
  await pick(file("a.txt", "image editor\nimage viewer\nimage viewer too\nvideo\nimpact\n"));
  await search("im");
  assert.deepEqual(await completions(), ["image", "impact"]);
  assert.deepEqual(await texts("#completions small"), ["3", "1"]);
  await press("ArrowDown", "Escape");
  assert.equal(await focused(), "query");
  assert.equal(await page.inputValue("#query"), "im");
  await press("ArrowDown", "ArrowDown", "ArrowUp", "Enter");
  assert.equal(await page.inputValue("#query"), "image ");
  assert.deepEqual(await completions(), []);
  await press("v");
  assert.deepEqual(await completions(), ["… viewer"]);
  await page.click("#completions small");
  await settled(page);
  assert.equal(await page.inputValue("#query"), "image viewer ");
  assert.equal(await focused(), "query");
  assert.deepEqual((await rows())[0], ["image viewer"]);
});

test("the pages show each row once, with the total", async () => {
  const lines = Array.from({ length: 25 }, (_, n) => `apple ${n + 10}`);
  await pick(file("a.txt", [...lines, "pear"].join("\n")));
  await search("apple");
  assert.ok(await page.isDisabled("#previous"));
  const seen = [];
  for (const range of ["1 to 10", "11 to 20", "21 to 25"]) {
    if (seen.length) await page.click("#next");
    await settled(page);
    assert.match(await text("#status"), new RegExp(`^${range} of 25 rows found`));
    seen.push(...(await titles()));
  }
  assert.deepEqual(seen.toSorted(), lines);
  assert.ok(await page.isDisabled("#next"));
  assert.equal(await focused(), "status");
  await press("Tab", "Enter");
  assert.deepEqual(await titles(), seen.slice(10, 20));
  assert.match(await text("#sql"), /LIMIT 10 OFFSET 10;$/);
  await search("");
  assert.match(await text("#status"), /^1 to 10 of 26 rows/);
  await page.click("#next");
  await settled(page);
  assert.deepEqual(await titles(), lines.slice(10, 20));
  await search("pear");
  assert.deepEqual(await titles(), ["pear"]);
  assert.ok(await page.isHidden("#pager"));
});

test("a phrase that no row has gets a notice", async () => {
  const absent = async (query) => {
    await search(query);
    return texts("#notice bdi");
  };
  assert.deepEqual(await absent('"train night"'), ["train night"]);
  assert.match(await text("#notice"), /^No row has the phrase “train night”/);
  assert.ok((await titles()).includes("Night train to Vienna"));
  assert.deepEqual(await absent('"night train" “Vienna\'s sauna” "a b:c"'), [
    "Vienna's sauna",
    "a b:c",
  ]);
  for (const query of ['"night train"', 'sauna -"train night"', '"train nig', '5" x 7" ""'])
    assert.deepEqual(await absent(query), [], query);
});

test("a button copies the SQL, or selects it where the browser refuses", async () => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await search("sauna");
  await page.click("#copy");
  await page.waitForSelector("#copied:text('Copied.')");
  const copied = await page.evaluate(() => globalThis.navigator.clipboard.readText());
  assert.equal(copied, `${await text("#script")}\n`);
  await page.context().clearPermissions();
  await page.evaluate(() => delete globalThis.Navigator.prototype.clipboard);
  await page.click("#copy");
  await page.waitForSelector("#copied:text('selected')");
  assert.equal(await page.evaluate(() => `${globalThis.getSelection()}\n`), copied);
});

test("the SQL, pasted into the shell, finds the same rows", async () => {
  await search("the nearest resturant's coffee");
  const sample = "ext/page/sample.csv";
  const printed = pasted(await text("#statement pre"), { [sample]: fs.readFileSync(sample) });
  assert.equal(printed[0][0], "Café Zoë");
  assert.deepEqual(
    printed.map(([title]) => title.replace(/<\/?mark>/g, "")),
    await titles(),
  );
});

test("every example finds its word", async () => {
  const firstMarks = [];
  for (const example of await page.locator("#examples button").all()) {
    await example.click();
    await settled(page);
    firstMarks.push((await texts("#rows mark"))[0].split(" ")[0]);
  }
  const expected = "restaurant|restaurant|Night|Crème|Wi-Fi|Sicher|библиотека|图书馆|Night";
  assert.equal(firstMarks.join("|"), expected);
});

test("a refused query says why, and the next one works", async () => {
  await search(Array.from({ length: 1001 }, (_, n) => `w${n}`).join(" "));
  assert.match(await text("#status"), /1,?000/);
  assert.deepEqual(await search("sauna"), ["sauna"]);
});

test("the keyboard reaches everything", async () => {
  assert.equal(await focused(), "query");
  await press("Tab", "Enter");
  assert.equal(await page.inputValue("#query"), "resturant");
  await press(...Array(7).fill("Shift+Tab"), "Space");
  assert.match(await text("#sql"), /zindex\("data", "body"\)/);
  await press("Tab", "Tab", "Space");
  assert.equal(await text("#status"), "Tick a column to search.");

  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press("Tab", "Tab", "Enter"),
  ]);
  const [bytes] = database(`CREATE TABLE a(x); INSERT INTO a VALUES ('one'), ('two');
    CREATE TABLE b(n, y); INSERT INTO b VALUES (7, 'a restaurant')`);
  await chooser.setFiles(file("two.db", bytes));
  await page.waitForSelector("#table");
  assert.equal(await focused(), "query");
  await press(...Array(6).fill("Shift+Tab"), "ArrowDown");
  assert.deepEqual(await rows(), [["a restaurant"]]);
  await press("Tab", "Space");
  assert.deepEqual(await rows(), [["7", "a restaurant"]]);
  await press(...Array(5).fill("Tab"), "Enter");
  assert.equal(await text("#file-name"), "Sample rows");
  assert.equal(await focused(), "query");
});

test("CSV as spreadsheets save it", async () => {
  const table = (d) => `name${d}note\r\nZoë${d}"a, b; ""c""\r\nd"\r\n\r\nJosé${d}5" €\r\n`;
  const utf16 = () => Buffer.from(`\ufeff${table("\t")}`, "utf16le");
  const files = [
    file("commas.csv", table(",")),
    file("mark.CSV", `\ufeff${table(";")}`),
    file("tabs.tsv", table("\t").trimEnd()),
    file("hint.csv", `sep=;\r\n${table(";")}`),
    file("unicode.txt", utf16()),
    file("big-endian.csv", utf16().swap16()),
    file("windows.csv", Buffer.from(table(";").replace("€", "\x80"), "latin1")),
  ];
  for (const one of files) {
    await pick(one);
    assert.equal(await text("#file-name"), one.name);
    assert.equal(await columns(), "name|note");
    assert.deepEqual((await rows()).flat(), ["Zoë", 'a, b; "c"\r\nd', "José", '5" €']);
    assert.equal(/Windows-1252/.test(await text("#note")), one.name === "windows.csv");
  }
  await pick(file("decimals.csv", "item;price, net, in €\rtea;1,50\r"));
  assert.deepEqual(await rows(), [["tea", "1,50"]]);
  await pick(file("ragged.csv", "a,A,,score\n1\n1,2,3,4,five\n"));
  assert.equal(await columns(), "a|A 2|column 3|score|column 5");
  assert.deepEqual(await search("five"), ["five"]);
});

test("a switch keeps the first line of a CSV file as a row", async () => {
  assert.ok(await page.isHidden("#no-header"));
  await pick(file("a.csv", "Ann,Oslo\nZoë,Köln\n"));
  assert.deepEqual(await rows(), [["Zoë", "Köln"]]);
  await page.check("#no-header");
  await settled(page);
  assert.equal(await focused(), "no-header");
  assert.equal(await columns(), "column 1|column 2");
  assert.deepEqual(await search("oslo"), ["Oslo"]);
  await pick(file("empty.csv", ""));
  assert.ok(await page.isChecked("#no-header"));
  await pick(file("b.csv", "name,city\nAnn,Oslo\n"));
  assert.equal(await page.isChecked("#no-header"), false);
  assert.equal(await columns(), "name|city");
});

test("JSON opens, and the reader can say what a column holds", async () => {
  await pick(file("a.json", '[{"title": "<i>Tea</i>", "tags": {"colour": "green"}}]'));
  assert.ok(await page.isHidden("#no-header"));
  assert.deepEqual(await rows(), [["Tea", "green"]]);
  assert.deepEqual(await search("colour"), []);
  await page.getByLabel("Read tags as").selectOption("text");
  await settled(page);
  assert.deepEqual(await texts("#rows mark"), ["colour"]);
});

test("several files, and a folder that is picked or dropped, give a row for each", async () => {
  await pick(file("b.md", "# Cake\n\nlemon"), file("a.txt", "Tea\ngreen"));
  assert.equal(await text("#file-name"), "2 files");
  assert.deepEqual(await rows(), [
    ["Tea", "green", "a.txt"],
    ["Cake", "lemon", "b.md"],
  ]);

  const site = path.join(folder, "site");
  fs.mkdirSync(path.join(site, "deep"), { recursive: true });
  fs.writeFileSync(path.join(site, "logo.png"), "");
  fs.writeFileSync(path.join(site, "deep/tea.html"), "<title>Tea</title><p>green");
  for (let n = 0; n < 120; n++) fs.writeFileSync(path.join(site, `${n}.md`), `Note ${n}`);
  const devTools = await page.context().newCDPSession(page);
  const drop = async () => {
    const data = { items: [], files: [site], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await devTools.send("Input.dispatchDragEvent", { type, x: 100, y: 100, data });
  };
  for (const offer of [() => page.setInputFiles("#folder", site), drop]) {
    await page.click("#sample");
    await settled(page);
    await offer();
    await page.waitForSelector("#file-name:text-is('site')");
    await search("green");
    assert.match(await text("#note"), /^121 rows\..*Skipped: 1 file,/);
    assert.deepEqual(await rows(), [["Tea", "green", "site/deep/tea.html"]]);
  }
});

test("a dropped text file gives a row for each line", async () => {
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['"One, two\n\nthree, four\n'], "notes.txt"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await settled(page);
  assert.deepEqual(await rows(), [['"One, two'], ["three, four"]]);
});

test("a database in WAL mode, without and with its log", async () => {
  const [bytes, log] = database(`PRAGMA journal_mode = WAL; CREATE TABLE best(score);
    INSERT INTO best VALUES ('early'); PRAGMA wal_checkpoint; INSERT INTO best VALUES ('late')`);
  await pick(file("app.db", bytes));
  assert.deepEqual(await rows(), [["early"]]);
  assert.match(await text("#note"), /-wal file/);
  for (let again = 0; again < 2; again++) {
    await pick(file("app.db-wal", log), file("app.db", bytes), file("app.db-shm", "x"));
    assert.equal(await text("#problem"), "");
    assert.deepEqual(await rows(), [["early"], ["late"]]);
  }
  assert.deepEqual(await search("late"), ["late"]);
});

test("FTS5 and WITHOUT ROWID tables open, and an unreadable one is named", async () => {
  const [bytes] = database(`CREATE VIRTUAL TABLE f USING fts5(x); INSERT INTO f VALUES ('a'), ('b');
    CREATE TABLE w(k PRIMARY KEY) WITHOUT ROWID; INSERT INTO w VALUES ('key');
    CREATE VIRTUAL TABLE z USING zipfile('none.zip')`);
  await pick(file("kinds.db", bytes));
  assert.deepEqual(await texts("#table option"), ["f", "w"]);
  assert.deepEqual(await rows(), [["a"], ["b"]]);
  assert.match(await text("#note"), /“z” is left out.*no such module/);
  await page.selectOption("#table", "w");
  assert.deepEqual(await search("key"), ["key"]);
});

test("a bad file gets a message, and the open one stays", async () => {
  const [whole] = database("CREATE TABLE t(x); INSERT INTO t VALUES (hex(zeroblob(20000)))");
  const [utf16] = database("PRAGMA encoding = 'UTF-16'; CREATE TABLE t(x)");
  const cases = [
    [/“empty.csv”. It is empty/, file("empty.csv", "")],
    [/only blank lines/, file("blank.txt", "\n \n")],
    [/only blank lines/, file("mark.txt", "\ufeff")],
    [/no rows below/, file("header.csv", "a,b\n")],
    [/line 3 is never closed/, file("quote.csv", 'a,b\n1,2\n3,"4\n')],
    [/601 columns/, file("wide.csv", `${"a,".repeat(600)}a\n${"x,".repeat(600)}x`)],
    [/own file. Save it as CSV/, file("book.xlsx", [0x50, 0x4b, 3, 4, 0x14, 0, 0xff])],
    [/Line 2 is not JSON/, file("a.jsonl", "{}\n{")],
    [/Save a spreadsheet as CSV/, file("book.csv", [0x50, 0x4b, 3, 4, 0x14, 0, 0xff])],
    [/text as UTF-8/, file("unmarked.txt", Buffer.from("no mark", "utf16le"))],
    [/damaged or cut short/, file("short.db", whole.subarray(0, 9000))],
    [/damaged or cut short/, file("stub.db", whole.subarray(0, 17))],
    [/no tables/, file("none.db", database("PRAGMA user_version = 1")[0])],
    [/UTF-16 database/, file("utf16.db", utf16)],
    [/one file at a time/, file("a.csv", "a"), file("b.csv", "b")],
    [/together with its -wal/, file("a.db-wal", "a")],
  ];
  await search("sauna");
  for (const [message, ...files] of cases) {
    await pick(...files);
    assert.match(await text("#problem"), message);
    assert.deepEqual(await texts("#rows mark"), ["sauna"]);
  }
  const huge = path.join(folder, "huge.txt");
  fs.writeFileSync(huge, "");
  fs.truncateSync(huge, 251e6);
  await pick(huge);
  assert.match(await text("#problem"), /over 250 MB/);
  await pick(file("good.txt", "sauna"));
  assert.equal(await text("#problem"), "");
});

test("text and names from a file stay text", async () => {
  const markup = `<img src=x><mark>"a"</mark> &amp; 'b'; --`;
  const name = `"${markup.replaceAll('"', '""')}"`;
  const [bytes] = database(`CREATE TABLE other(x); CREATE TABLE ${name}(${name});
    INSERT INTO ${name} VALUES ('${markup.replaceAll("'", "''")} word')`);
  await pick(file("<img src=x>.db", bytes));
  assert.deepEqual(await search("word"), ["word"]);
  assert.deepEqual(await rows(), [[`${markup} word`]]);
  assert.equal(await text("#file-name"), "<img src=x>.db");
  assert.deepEqual([await columns(), (await texts("option"))[0]], [markup, markup]);
  await search("<img src=x>");
  await pick(file("<img src=x>.csv", ""));
  assert.match(await text("#problem"), /<img src=x>/);
  assert.equal(await page.locator("img").count(), 0);
});

test("nothing is sent, and neither the page nor its worker could fetch", async () => {
  await pick(file("private.txt", "a secret"));
  assert.deepEqual(await search("secret"), ["secret"]);
  assert.deepEqual(requests, []);
  // Without CORS in the way, only the policy can refuse this.
  const attempt = (own) =>
    fetch(own, { mode: "no-cors" }).then(
      () => "sent",
      () => "refused",
    );
  assert.equal(await page.evaluate(attempt, url), "refused");
  assert.equal(await page.workers()[0].evaluate(attempt, url), "refused");
});

test("it works from the disk, without a server", async () => {
  await page.goto(pathToFileURL("build/page/index.html").href);
  await settled(page);
  assert.deepEqual(await search("sauna"), ["sauna"]);
});

test("100,000 rows are indexed with progress, and stale searches are dropped", async (t) => {
  const [header, ...sample] = fs.readFileSync("ext/page/sample.csv", "utf8").trim().split("\n");
  const lines = Array.from({ length: 99_999 }, (_, n) => `${n} ${sample[n % sample.length]}`);
  const csv = file("large.csv", [header, ...lines, "Lighthouse restaurant,last"].join("\n"));
  await page.evaluate(() => {
    const bar = document.querySelector("#progress");
    const status = document.querySelector("#status");
    globalThis.shown = [];
    new globalThis.MutationObserver(() => {
      if (!bar.hidden) globalThis.shown.push([bar.position, status.textContent]);
    }).observe(bar, { attributes: true });
  });
  await pick(csv);
  const shown = await page.evaluate(() => globalThis.shown);
  t.diagnostic(`${shown.length} reports of progress. ${await text("#status")}`);
  assert.ok(shown.some(([share]) => share > 0 && share < 1));
  shown.forEach(([share, status], n) => {
    assert.equal(status, "Indexing 100,000 rows…");
    assert.ok(!n || share >= shown[n - 1][0]);
  });
  assert.ok(await page.isHidden("#progress"));
  assert.match(await text("#note"), /^100,000 rows/);
  for (const query of ["r", "resturant", "night trian", "图书馆"]) {
    await search(query);
    t.diagnostic(`${csv.buffer.length} bytes, ${query}: ${await text("#status")}`);
  }

  await search("");
  const worker = page.workers()[0];
  await worker.evaluate(() => {
    globalThis.asked = [];
    addEventListener("message", ({ data }) => globalThis.asked.push(data.search.query));
  });
  const query = "resturant lighthose";
  await page.$eval(
    "#query",
    (box, typed) => {
      for (const letter of typed) {
        box.value += letter;
        box.dispatchEvent(new globalThis.Event("input"));
      }
    },
    query,
  );
  await settled(page);
  assert.deepEqual((await rows())[0], ["Lighthouse restaurant", "last"]);
  assert.equal(await text("#corrected"), "restaurant lighthouse");
  assert.deepEqual(await worker.evaluate(() => globalThis.asked), ["r", query]);
});

test("a phone's width needs no scrolling sideways, even with long names", async () => {
  await page.setViewportSize({ width: 320, height: 640 });
  const long = "w".repeat(150);
  const [bytes] = database(`CREATE TABLE b(x); CREATE TABLE ${long}(${long});
    INSERT INTO ${long} VALUES ('${long}')`);
  await pick(file(`${long}.db`, bytes));
  assert.notDeepEqual(await search("www"), []);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
});
