// Serves the built page as `make page` does, and opens it in Chromium.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { FLAGS } from "../wasm/chromium.mjs";

export async function startBrowser() {
  const { chromium } = await import(pathToFileURL(`${process.env.PLAYWRIGHT}/index.mjs`));
  const executablePath = execSync("command -v chromium", { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  const server = spawn(process.execPath, ["ext/page/serve.js", "build/page", "0"]);
  const [url] = /http\S+/.exec(await once(server.stdout, "data"));
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  const stop = () => browser.close().finally(() => server.kill());
  return { page, url, stop };
}

export const settled = (page) => page.waitForSelector("[aria-busy=false]", { state: "attached" });
