// Lists the files that were picked or dropped, and names those in a folder by their paths.

/**
 * @param {File} file
 * @param {string} path
 */
const named = (file, path) => new File([file], path);

/** @param {FileList | null} files */
export const pickedFiles = (files) =>
  [...(files ?? [])].map((file) =>
    file.webkitRelativePath ? named(file, file.webkitRelativePath) : file,
  );

/** @param {FileSystemDirectoryEntry} folder */
async function entriesOf(folder) {
  const reader = folder.createReader();
  const entries = [];
  // A browser gives them a hundred at a time.
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const more = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!more.length) return entries;
    entries.push(...more);
  }
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<File[]>}
 */
async function filesUnder(entry) {
  if (entry.isDirectory) {
    const entries = await entriesOf(/** @type {FileSystemDirectoryEntry} */ (entry));
    return (await Promise.all(entries.map(filesUnder))).flat();
  }
  /** @type {File} */
  const file = await new Promise((resolve, reject) =>
    /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
  );
  return [named(file, entry.fullPath.slice(1))];
}

/**
 * It must be called during the drop, as the browser then empties the transfer.
 * @param {DataTransfer} transfer
 */
export async function droppedFiles({ items }) {
  const lists = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesUnder(entry) : (item.getAsFile() ?? []);
  });
  try {
    return (await Promise.all(lists)).flat();
  } catch (cause) {
    throw new Error("The browser cannot read that folder. Try “Open a folder…”.", { cause });
  }
}
