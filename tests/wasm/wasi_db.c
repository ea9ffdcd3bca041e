// What tests/host/stored.c needs in place of a system with loadable libraries and temporary files.
#include "wasm/wasi_db.h"

#include "support/db.h"

int open_on_kernel(const char *file, const char *kernel, sqlite3 **db); // in wasi.mjs

const char *const KERNEL_NAMES[KERNEL_COUNT] = {"simd128", "portable"};

sqlite3 *db_open(const char *file, const char *kernel) {
  sqlite3 *db = NULL;
  if (kernel)
    require(open_on_kernel(file, kernel, &db) == SQLITE_OK, file);
  return db;
}

// SQLite's files are in memory there, so any name is free.
int mkstemp(char *name) { // NOLINT: libc's signature
  (void)name;
  return -1;
}
