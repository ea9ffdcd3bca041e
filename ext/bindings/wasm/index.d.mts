/** What the default export of `@sqlite.org/sqlite-wasm` resolves to. Only this much is used. */
export interface Sqlite3 {
  // `memory` is always there, but SQLite's own types leave it out.
  wasm: { exports: any; memory?: WebAssembly.Memory };
}

export interface Options {
  /** The vector code to use, by default `simd128`. Both give the same results. */
  kernel?: "simd128" | "portable";
}

/**
 * Adds zfunc to every database that `sqlite3` opens from now on. Loading twice is harmless.
 * Rejects, and names what is missing, if this build of SQLite cannot take zfunc.
 */
export function load(sqlite3: Sqlite3, options?: Options): Promise<void>;
