"use strict";

const js = require("@eslint/js");

/** @param {string} names */
const globals = (names) => Object.fromEntries(names.split(" ").map((name) => [name, "readonly"]));

module.exports = [
  { ignores: ["ext/bindings/*/lib"] },
  js.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { sourceType: "commonjs", globals: globals("__dirname process") },
  },
  {
    // The WebAssembly loader may use only what pages, workers and Node all have.
    files: ["**/*.mjs"],
    languageOptions: {
      globals: globals("atob Blob DecompressionStream Response TextEncoder WebAssembly"),
    },
  },
  {
    files: ["ext/page/*.mjs", "tests/page/*.mjs"],
    languageOptions: {
      globals: {
        ...globals("addEventListener DataTransfer document DragEvent fetch File performance"),
        ...globals("postMessage TextDecoder URL Worker HTMLButtonElement HTMLElement"),
        ...globals("HTMLInputElement HTMLOListElement HTMLSelectElement"),
      },
    },
  },
  {
    files: ["tests/**/*.mjs"],
    languageOptions: {
      globals: globals("AbortSignal Buffer console performance process TextDecoder URL"),
    },
  },
];
