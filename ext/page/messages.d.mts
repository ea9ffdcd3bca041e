// What the page and its worker tell each other.

export interface Table {
  name: string;
  rows: number;
  columns: { name: string; holdsText: boolean }[];
}

export interface Opened {
  name: string;
  /** How the file was read, for the reader to check. */
  note: string;
  /** What the shell must run before a search's SQL. */
  preamble: string;
  tables: Table[];
}

export interface Choice {
  table: string;
  columns: string[];
}

export interface Search extends Choice {
  query: string;
}

export interface Found {
  /** What made the index, and then the search. */
  sql: string;
  indexMilliseconds: number;
  milliseconds: number;
  /** Whether the limit may have cut the rows short. */
  limited: boolean;
  /** For "did you mean", or empty. */
  corrected: string;
  /** Cells are escaped as HTML, with `<mark>` round what was found. */
  rows: { score: number | null; missing: number; cells: string[] }[];
}

export type Request = { open: File[] } | { search: Search };
export type Reply = { result: Opened | Found } | { problem: string };
/** Comes before the reply, while an index is being made. */
export type Progress = { rowsIndexed: number };
