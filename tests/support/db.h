// A connection with zfunc loaded, for the tests that play the application.
#ifndef ZFUNC_TESTS_DB_H
#define ZFUNC_TESTS_DB_H

#include "support/case.h"
#include "support/check.h"

#include <sqlite3.h>

enum { KERNEL_COUNT = 4 };
extern const char *const KERNEL_NAMES[KERNEL_COUNT];

// The library under test, from ZFUNC_LIBRARY.
const char *library_path(void);

// Allows loading, but loads nothing.
sqlite3 *db_open_plain(const char *file);

// On the kernel of that name, or the default one for "". NULL if the kernel cannot run here.
sqlite3 *db_open(const char *file, const char *kernel);

sqlite3_stmt *db_prepare(sqlite3 *db, const char *sql);

// Ends the program if a statement fails.
static inline void db_execute(sqlite3 *db, const char *sql) {
  const int rc = sqlite3_exec(db, sql, NULL, NULL, NULL);
  require(rc == SQLITE_OK, sqlite3_errmsg(db));
}

// Steps to the end and resets. Adds to `rows` each value with its type and size, and returns
// SQLITE_DONE or the error.
int db_collect(sqlite3_stmt *statement, Bytes *rows);

// What db_collect adds for one value.
void add_integer(Bytes *rows, uint64_t number);
void add_string(Bytes *rows, bool blob, Bytes string);
void add_null(Bytes *rows);

// The first value of the first row, or -1 for any failure.
sqlite3_int64 db_integer(sqlite3 *db, const char *sql);

// Binds ?1 to ?5 to the text, the pattern, k, the options and the context.
void db_bind_case(sqlite3_stmt *statement, const Case *search);

#endif
