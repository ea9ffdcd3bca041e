// Names and texts on their way into SQLite, and errors on their way out.

/** @param {string} name */
export const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

/**
 * A NUL would end the statement.
 * @param {string} text
 */
export const literal = (text) => `'${text.replaceAll("'", "''").replaceAll("\0", " ")}'`;

/**
 * A sentence for the reader, without SQLite's result codes.
 * @param {unknown} error
 */
export function reasonOf(error) {
  const message = error instanceof Error ? error.message : String(error);
  if (/^(SQLITE_CORRUPT|SQLITE_NOTADB)/.test(message))
    return "The database is damaged or cut short.";
  return message.replace(/^SQLITE_\w+: (?:sqlite3 result code \d+: )?(.*)/s, "SQLite says: $1.");
}
