// zfunc's module: unpacked and linked once for each SQLite, and started any number of times.
import packed from "./lib/packed.mjs";
import { allocate, link } from "./link.mjs";

/** @typedef {import("./link.mjs").Host} Host */
/** @typedef {{ start(kernel?: string): void }} Extension */

const SQLITE_NOTFOUND = 12;

/** @type {WeakMap<WebAssembly.Memory, Promise<Extension>>} */
const extensions = new WeakMap();

/** @returns {Promise<WebAssembly.Module>} */
async function compile() {
  if (!packed) {
    throw new Error(
      "sqlite-zfunc: this package was made without its WebAssembly part. " +
        "Install clang, lld and wasi-libc, and make the package again.",
    );
  }
  const gzipped = new Blob([Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0))]);
  const binary = new Response(gzipped.stream().pipeThrough(new DecompressionStream("gzip")));
  return WebAssembly.compile(await binary.arrayBuffer());
}

/**
 * @param {Host} host
 * @param {string} text
 * @returns {number} a C string, for sqlite3_free
 */
function copyString(host, text) {
  const bytes = new TextEncoder().encode(`${text}\0`);
  const address = allocate(host, bytes.length);
  new Uint8Array(host.memory.buffer).set(bytes, address);
  return address;
}

/**
 * @param {Host} host
 * @returns {Promise<Extension>}
 */
async function instantiate(host) {
  const { zfunc_start } = await link(await compile(), host);
  return {
    start(kernel) {
      const name = kernel === undefined ? 0 : copyString(host, kernel);
      const code = zfunc_start(name);
      host.exports.sqlite3_free(name);
      if (code === SQLITE_NOTFOUND) {
        throw new RangeError(`sqlite-zfunc: ${kernel} is not a kernel; use simd128 or portable`);
      }
      if (code) throw new Error(`sqlite-zfunc: sqlite3_auto_extension failed with code ${code}`);
    },
  };
}

/**
 * @param {Host} host
 * @returns {Promise<Extension>}
 */
export function extensionIn(host) {
  let extension = extensions.get(host.memory);
  if (!extension) {
    extension = instantiate(host);
    extensions.set(host.memory, extension);
    extension.catch(() => extensions.delete(host.memory)); // memory may be free the next time
  }
  return extension;
}
