/** The extension's file. Throws if the package has none for this platform. */
export function getLoadablePath(): string;

/** Adds zfunc to a connection, and returns what the driver's loadExtension does. */
export function load<Result>(db: { loadExtension(path: string): Result }): Result;
