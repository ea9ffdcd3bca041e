// Statements and files for the tests of zindex. A format is that of sqlite3_mprintf.
#ifndef ZFUNC_TESTS_INDEX_SQL_H
#define ZFUNC_TESTS_INDEX_SQL_H

#include "support/db.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

// The extended result code of one or more statements.
int attempt(sqlite3 *db, const char *format, ...);

// Ends the test if they fail.
void run(sqlite3 *db, const char *format, ...);

// All values with a space between them, or "error 267: " and the message. Lasts for a few calls.
const char *ask(sqlite3 *db, const char *format, ...);

// Checks that a statement gives these values, or an error that has this text.
bool expect(sqlite3 *db, const char *sql, const char *values);
bool expect_error(sqlite3 *db, const char *sql, int code, const char *part);

// Whether an answer of `ask` is SQLITE_CORRUPT_VTAB with a message that names the mend.
bool asks_for_rebuild(const char *answer);

// A path at which there is no database, in a folder that goes when the test ends. Each call removes
// what was there.
const char *fresh_file(void);

Bytes read_file(const char *path);
void write_file(const char *path, Bytes content);

// Makes docs(id, title, body), in which row n has `number n`, one of `group 100` to `group 106`,
// and ten of so many made-up words.
void create_docs(sqlite3 *db, const char *key_type, int rows, int words);

#endif
