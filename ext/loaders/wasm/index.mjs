// Import maps name this file by its path, so it stays where the first releases had it.
export * from "../../bindings/wasm/index.mjs";
