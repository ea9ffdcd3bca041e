// Times zfunc's two kernels and SQLite's own searches under Node, and prints docs/browser.md's table.
// Reads what bench_input.py prints. Fails if answers differ, and only reports a missed goal.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import { load } from "../../ext/bindings/wasm/index.mjs";
import { startSqlite } from "./sqlite.mjs";

const RUNS = 5;
const input = JSON.parse(fs.readFileSync(0, "utf8"));
const sqlite3 = await startSqlite();

async function open(kernel) {
  await load(sqlite3, { kernel });
  const db = new sqlite3.oo1.DB();
  for (const [table, rows] of Object.entries(input.tables)) {
    db.exec(`CREATE TABLE ${table}(body TEXT)`);
    const insert = db.prepare(`INSERT INTO ${table} VALUES (?)`);
    db.transaction(() => rows.forEach((row) => insert.bind(1, row).stepReset()));
    insert.finalize();
  }
  return db;
}

const simd128 = await open("simd128");
const portable = await open("portable");
const quote = (text) => `'${text.replaceAll("'", "''")}'`;

// Runs the entrants in turn, and gives the best time of each.
function race(table, entrants) {
  const best = entrants.map(() => Infinity);
  for (let run = 0; run < RUNS; run++) {
    const answers = entrants.map(([db, expression], i) => {
      const start = performance.now();
      const answer = db.selectValue(`SELECT sum(${expression}) FROM ${table}`);
      best[i] = Math.min(best[i], performance.now() - start);
      return answer;
    });
    assert.equal(answers[0], answers[1], entrants[0][1]);
  }
  return best;
}

function measure(job, table, patterns, ours) {
  const times = patterns.map((pattern) =>
    race(table, [
      [simd128, ours(quote(pattern))],
      [portable, ours(quote(pattern))],
      [simd128, `instr(body, ${quote(pattern)}) > 0`],
      [simd128, `body LIKE ${quote(`%${pattern}%`)}`],
      [simd128, "unicode(body)"],
    ]),
  );
  const mean = (i) =>
    Math.exp(times.reduce((sum, row) => sum + Math.log(row[i]), 0) / times.length);
  const means = [...times[0].keys()].map(mean);
  console.log(`| ${job} | ${table} | ${means.map((time) => time.toFixed(1)).join(" | ")} |`);
  return { simd128: means[0], portable: means[1], like: means[3] };
}

const verdicts = [];
const goal = (met, wording) => verdicts.push(`- ${wording}: ${met ? "met" : "**missed**"}.`);

console.log(
  `${os.cpus()[0].model}, Node ${process.version}, SQLite ${sqlite3.version.libVersion}\n`,
);
console.log("| Job | Table | simd128 | portable | `instr` | `LIKE` | Floor |");
console.log("| --- | --- | --- | --- | --- | --- | --- |");
for (const table of Object.keys(input.tables)) {
  const exact = measure("exact `zcount`", table, input.exact, (text) => `zcount(body, ${text})`);
  if (table === "english_3k")
    goal(2 * exact.simd128 <= exact.portable, `exact on ${table} twice as fast as portable`);
  for (const options of ["typos", "typos nocase noaccent"]) {
    const search = (text) => `zfind_near(body, ${text}, 1, '${options}') > 0`;
    const near = measure(`one typo, \`'${options}'\``, table, input.near, search);
    goal(near.simd128 <= near.like, `'${options}' on ${table} no slower than LIKE`);
  }
}
console.log(`\n${verdicts.join("\n")}`);
