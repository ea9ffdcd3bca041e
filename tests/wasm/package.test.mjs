// Installs the packed file, and runs the program of docs/browser.md wherever that says it runs.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { reportOf } from "./chromium.mjs";

const { PACKAGE, SQLITE_WASM, NODE_TOOLS } = process.env;
const manual = fs.readFileSync(new URL("../../docs/browser.md", import.meta.url), "utf8");
const example = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "ms").exec(manual)[1];
const expected = /--> (.*)/.exec(example("js"))[1];

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "zfunc-wasm-"));
const write = (name, text) => fs.writeFileSync(path.join(folder, name), text);
const run = (command) => execSync(command, { cwd: folder, encoding: "utf8", stdio: "pipe" });

// In a page and in a worker alike, posts the program's first line, or its failure.
const REPORTING = `
const report = (body) => fetch("/report", { method: "POST", body });
console.log = report;
addEventListener("error", (event) => report(event.message));
addEventListener("unhandledrejection", (event) => report(String(event.reason)));
`;
const script = (file) => `<script type="module" src="${file}"></script>`;

before(() => {
  write("package.json", "{}");
  run(`npm install --offline --ignore-scripts --no-audit --no-fund ${PACKAGE}`);
  fs.cpSync(SQLITE_WASM, path.join(folder, "node_modules/@sqlite.org/sqlite-wasm"), {
    recursive: true,
  });
  write("app.mjs", example("js"));
  write("reporting.mjs", REPORTING);
  write("app.js", `import "./reporting.mjs";\n${example("js")}`);
  const [, bundling] = /^npx (esbuild.*?)^```/ms.exec(manual);
  run(`set -e; PATH=${NODE_TOOLS}/.bin:$PATH; ${bundling}`);
});

after(() => fs.rmSync(folder, { recursive: true }));

test("in Node", () => {
  assert.equal(run("node app.mjs"), `${expected}\n`);
});

test("in a page, without a bundler", async () => {
  write("plain.html", `<!doctype html>${example("html")}${script("app.js")}`);
  assert.equal(await reportOf(folder, "plain.html"), expected);
});

test("in a page, with the import map of the first releases", async () => {
  const [today, released] = ["bindings", "loaders"].map((name) => `ext/${name}/wasm/index.mjs`);
  assert.ok(example("html").includes(today));
  const map = example("html").replace(today, released);
  write("released.html", `<!doctype html>${map}${script("app.js")}`);
  assert.equal(await reportOf(folder, "released.html"), expected);
});

test("in a page, through esbuild", async () => {
  write("bundled.html", `<!doctype html>${script("site/app.js")}`);
  assert.equal(await reportOf(folder, "bundled.html"), expected);
});

test("in a worker, through esbuild", async () => {
  write(
    "worker.html",
    `<!doctype html><script>new Worker("site/app.js", { type: "module" })</script>`,
  );
  assert.equal(await reportOf(folder, "worker.html"), expected);
});

test("the types take SQLite's, and refuse a wrong call", () => {
  const wrong = ["load(init());", 'load(sqlite3, { kernel: "avx2" });', "native.load(sqlite3);"];
  const refused = wrong.map((line) => `// @ts-expect-error\n${line}\n`).join("");
  write("typed.mts", `import * as native from "sqlite-zfunc";\n${example("js")}${refused}`);
  for (const module of ["node16", "preserve"]) {
    run(
      `${NODE_TOOLS}/.bin/tsc --noEmit --strict --skipLibCheck --target es2022 --module ${module} typed.mts 1>&2`,
    );
  }
});
