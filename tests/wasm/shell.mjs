// As much of the sqlite3 shell as the SQL tests need, on SQLite's WebAssembly build.
// With --grow, the memory grows after zfunc is loaded, and again after the first statement.
import fs from "node:fs";
import path from "node:path";
import { load } from "../../ext/bindings/wasm/index.mjs";
import { growMemory, startSqlite } from "./sqlite.mjs";

const sqlite3 = await startSqlite();
const { capi, wasm } = sqlite3;
const kernel = process.env.ZFUNC_KERNEL || undefined;
await load(sqlite3, { kernel }).catch((error) => {
  console.log(error instanceof RangeError ? `ZFUNC_KERNEL=${kernel} is not a kernel` : error);
  process.exit(1);
});

sqlite3.config.warn = () => {}; // it would repeat each error

let growths = process.argv.includes("--grow") ? 2 : 0;
let db = new sqlite3.oo1.DB();
let openFile;
const parameters = new Map();
let onceFile;

db.createFunction("readfile", (_, name) => new Uint8Array(fs.readFileSync(name)));
db.createFunction("writefile", (_, name, bytes) => {
  fs.writeFileSync(name, bytes);
  return bytes.length;
});

const printed = [];
function print(...parts) {
  const line = Buffer.concat([...parts, "\n"].map((part) => Buffer.from(part)));
  if (onceFile) fs.appendFileSync(onceFile, line);
  else printed.push(line);
}

// The bytes as they are, valid or not, up to a NUL.
function columnBytes(statement, column) {
  const address = wasm.exports.sqlite3_column_text(statement.pointer, column);
  return address ? wasm.heap8u().slice(address, wasm.heap8u().indexOf(0, address)) : "";
}

function runStatement(sql) {
  if (growths-- > 0) growMemory(sqlite3);
  const statement = db.prepare(sql);
  try {
    for (const [name, value] of parameters) {
      if (capi.sqlite3_bind_parameter_index(statement, name)) statement.bind(name, value);
    }
    while (statement.step()) {
      const columns = Array.from({ length: statement.columnCount }, (_, i) => i);
      print(...columns.flatMap((i) => ["|", columnBytes(statement, i)]).slice(1));
    }
  } finally {
    statement.finalize();
  }
}

function runStatements(text, lineNumber) {
  let sql = "";
  try {
    for (const piece of text.split(/(?<=;)/)) {
      sql += piece;
      if (!capi.sqlite3_complete(sql)) continue;
      runStatement(sql);
      sql = "";
    }
  } catch (error) {
    if (!(error instanceof sqlite3.SQLite3Error)) throw error;
    print(`Error: near line ${lineNumber}: ${capi.sqlite3_errmsg(db)}`);
  }
  onceFile = undefined;
}

// Like the shell's, a value is SQL if it can be, and else text.
function parameterValue(text) {
  const unquoted = text.replace(/^(["'])(.*)\1$/, "$2");
  try {
    return db.selectValue(`SELECT ${unquoted}`);
  } catch {
    return unquoted;
  }
}

// For tables of one column.
function importLines(file, table) {
  const lines = fs
    .readFileSync(file, "latin1")
    .replace(/^\xEF\xBB\xBF/, "")
    .replace(/\r?\n$/, "")
    .split(/\r?\n/);
  for (const line of lines) {
    const bind = [new Uint8Array(Buffer.from(line, "latin1"))];
    db.exec(`INSERT INTO ${table} VALUES (CAST(? AS TEXT))`, { bind });
  }
}

function setLimit(name, value) {
  const id = capi[`SQLITE_LIMIT_${name.toUpperCase()}`];
  capi.sqlite3_limit(db, id, Number(value));
  print(`${name.padStart(20)} ${capi.sqlite3_limit(db, id, -1)}`);
}

// SQLite sees only files in memory here, so the real one is written when it is closed.
function closeFile() {
  if (openFile) fs.writeFileSync(openFile, capi.sqlite3_js_db_export(db));
  db.close();
}

function open(file) {
  closeFile();
  const copy = `/${path.basename(file)}`;
  if (fs.existsSync(file))
    capi.sqlite3_js_posix_create_file(copy, new Uint8Array(fs.readFileSync(file)));
  db = new sqlite3.oo1.DB(copy, "c");
  openFile = file;
}

function runCommand(line) {
  const [command, ...words] = line.split(" ");
  if (command === ".print") print(words.join(" "));
  else if (command === ".mode" || command === ".separator")
    return; // .import takes whole lines
  else if (command === ".import") importLines(...words);
  else if (command === ".open") open(words.join(" ").replace(/^'(.*)'$/, "$1"));
  else if (command === ".limit") setLimit(...words);
  else if (command === ".once") fs.writeFileSync((onceFile = words[0]), "");
  else if (line.startsWith(".parameter set ")) {
    parameters.set(words[1], parameterValue(words.slice(2).join(" ")));
  } else print(`tests/wasm/shell.mjs lacks the command ${line}`);
}

let pending = "";
for (const [index, line] of fs.readFileSync(0, "utf8").split("\n").entries()) {
  if (!pending && line.startsWith(".")) runCommand(line);
  else if (pending || !/^\s*(--.*)?$/.test(line)) pending += `${line}\n`;
  if (pending && capi.sqlite3_complete(pending)) {
    runStatements(pending, index + 1);
    pending = "";
  }
}
if (pending) print(`Error: incomplete SQL: ${pending}`);
closeFile();
process.stdout.write(Buffer.concat(printed));
