// Reads picked files into memory, within the page's limit.

const MOST_MEGABYTES = 250;

/** @param {File[]} files */
export function requireRoomFor(files) {
  if (files.reduce((sum, { size }) => sum + size, 0) <= MOST_MEGABYTES * 1e6) return;
  const subject = files.length > 1 ? "Together the files are" : "It is";
  throw new Error(
    `${subject} over ${MOST_MEGABYTES} MB, the most that this page takes into memory.`,
  );
}

/** @param {File} file */
export async function bytesOf(file) {
  requireRoomFor([file]);
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error("The browser cannot read it. It may have just changed.");
  });
  return new Uint8Array(buffer);
}
