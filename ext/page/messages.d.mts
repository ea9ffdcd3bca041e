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
  tables: Table[];
}

export interface Search {
  table: string;
  columns: string[];
  query: string;
}

export interface Found {
  sql: string;
  milliseconds: number;
  /** Whether the limit may have cut the rows short. */
  limited: boolean;
  /** Cells are escaped as HTML, with `<mark>` round what was found. */
  rows: { score: number | null; cells: string[] }[];
}

export type Request = { open: File[] } | { search: Search };
export type Reply = { result: Opened | Found } | { problem: string };
