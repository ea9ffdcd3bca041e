// Opens a page in headless Chromium, served on loopback, and gives what it posts to /report.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";

const TYPES = { ".html": "text/html", ".wasm": "application/wasm" };
export const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

export async function reportOf(folder, page) {
  const server = http.createServer(async (request, response) => {
    const file = path.join(folder, new URL(request.url, "http://127.0.0.1").pathname);
    if (request.method === "POST") server.emit("report", await text(request));
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      return response.writeHead(404).end();
    response.setHeader("Content-Type", TYPES[path.extname(file)] ?? "text/javascript");
    response.end(fs.readFileSync(file));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), "zfunc-chromium-"));
  const url = `http://127.0.0.1:${server.address().port}/${page}`;
  const browser = spawn("chromium", [...FLAGS, `--user-data-dir=${profile}`, url], {
    stdio: "ignore",
    detached: true,
  });
  const ended = once(browser, "close");
  try {
    const [report] = await once(server, "report", { signal: AbortSignal.timeout(90_000) });
    return report;
  } finally {
    // Its helpers too, or they may still write to the profile while that is removed.
    process.kill(-browser.pid, "SIGKILL");
    server.close().closeAllConnections();
    await ended;
    fs.rmSync(profile, { recursive: true, maxRetries: 10 });
  }
}
