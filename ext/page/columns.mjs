// The columns of a table that is made from a file.

const MOST_COLUMNS = 500;

/** @param {number} count */
export function requireFewColumns(count) {
  if (count > MOST_COLUMNS)
    throw new Error(`It has ${count} columns, and this page takes ${MOST_COLUMNS}.`);
}

/**
 * A header may have gaps and repeats, and a table may not.
 * @param {string[]} header
 * @param {number[]} kept the indexes of the columns
 */
export function columnNames(header, kept) {
  const taken = new Set();
  return kept.map((index) => {
    const wanted = header[index]?.trim() || `column ${index + 1}`;
    let name = wanted;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${wanted} ${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}
