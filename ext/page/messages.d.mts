// What the page and its worker tell each other.

/** A kind that `zplain` reads, or none for plain text. */
export type Markup = "" | "html" | "markdown" | "json";

export interface Offer {
  /** Those of a folder are named by their paths. */
  files: File[];
  /** Whether the first row of delimited text names its columns. */
  hasHeader: boolean;
}

export interface Imported {
  /** How the file was read, for the reader to check. */
  note: string;
  /** The shell's way to the same table. A database needs none. */
  importing?: string;
  /** Whether it was read as a table of delimited text, which may lack a header. */
  isDelimited?: boolean;
  /** Whether the markup is gone, so that what looks like it is text. */
  isPlainText?: boolean;
}

export interface Table {
  name: string;
  rows: number;
  columns: { name: string; holdsText: boolean; markup: Markup }[];
}

export interface Opened {
  name: string;
  note: string;
  isDelimited: boolean;
  /** What the shell must run before a search's SQL. */
  preamble: string;
  tables: Table[];
}

export interface Choice {
  table: string;
  columns: { name: string; markup: Markup }[];
}

export interface Search extends Choice {
  query: string;
  /** From 0. */
  page: number;
}

export interface Found {
  /** What made the index, and then the search. */
  sql: string;
  indexMilliseconds: number;
  milliseconds: number;
  /** How many rows all the pages have, and how many come before this one. */
  total: number;
  offset: number;
  /** The query with its last word finished, and how many rows have all of its words. */
  completions: { text: string; rows: number }[];
  /** The quoted phrases that no row has. */
  absentPhrases: string[];
  /** For "did you mean", or empty. */
  corrected: string;
  /** Cells are escaped as HTML, with `<mark>` round what was found. */
  rows: { score: number | null; missing: number; cells: string[] }[];
}

export type Request = { open: Offer } | { search: Search };
export type Reply = { result: Opened | Found } | { problem: string };
/** Comes before the reply, while an index is being made. */
export type Progress = { rowsIndexed: number };
