// The routines that SQLite's WebAssembly build does not export, on top of those that it does.
// sqlite3_mprintf has a file of its own.
#include <sqlite3.h>
#include <string.h>

int sqlite3__wasm_vtab_config(sqlite3 *db, int op, int argument); // NOLINT: SQLite's name

// Only for the settings that take no argument.
int sqlite3_vtab_config(sqlite3 *db, int op, ...) {
  if (op == SQLITE_VTAB_CONSTRAINT_SUPPORT)
    return SQLITE_MISUSE;
  return sqlite3__wasm_vtab_config(db, op, 0);
}

// No build of SQLite allows a value this long, so it reports "too big" for it by itself.
static int capped(sqlite3_uint64 size) {
  enum { TOO_BIG = 0x7FFFFFFF };
  return size < TOO_BIG ? (int)size : TOO_BIG;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): sqlite3.h names few of them

void sqlite3_result_blob64(sqlite3_context *context, const void *blob, sqlite3_uint64 size,
                           void (*release)(void *)) {
  sqlite3_result_blob(context, blob, capped(size), release);
}

void sqlite3_result_text64(sqlite3_context *context, const char *text, sqlite3_uint64 size,
                           void (*release)(void *), unsigned char encoding) {
  (void)encoding; // this build knows only UTF-8
  sqlite3_result_text(context, text, capped(size), release);
}

void sqlite3_result_value(sqlite3_context *context, sqlite3_value *value) {
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_INTEGER) {
    sqlite3_result_int64(context, sqlite3_value_int64(value));
  } else if (type == SQLITE_FLOAT) {
    sqlite3_result_double(context, sqlite3_value_double(value));
  } else if (type != SQLITE_NULL) {
    const char *bytes = sqlite3_value_blob(value);
    const int size = sqlite3_value_bytes(value);
    if (!bytes && size)
      sqlite3_result_error_nomem(context);
    else if (type == SQLITE_TEXT)
      sqlite3_result_text(context, size ? bytes : "", size, SQLITE_TRANSIENT);
    else
      sqlite3_result_blob(context, size ? bytes : "", size, SQLITE_TRANSIENT);
  }
}

int sqlite3_bind_value(sqlite3_stmt *statement, int place, const sqlite3_value *constant) {
  sqlite3_value *value = (sqlite3_value *)constant; // SQLite's getters take no const
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL)
    return sqlite3_bind_null(statement, place);
  if (type == SQLITE_INTEGER)
    return sqlite3_bind_int64(statement, place, sqlite3_value_int64(value));
  if (type == SQLITE_FLOAT)
    return sqlite3_bind_double(statement, place, sqlite3_value_double(value));
  const char *bytes = sqlite3_value_blob(value);
  const int size = sqlite3_value_bytes(value);
  if (!bytes && size)
    return SQLITE_NOMEM;
  if (type == SQLITE_TEXT)
    return sqlite3_bind_text(statement, place, size ? bytes : "", size, SQLITE_TRANSIENT);
  return sqlite3_bind_blob(statement, place, size ? bytes : "", size, SQLITE_TRANSIENT);
}

// wasi-libc's versions of these two call a weak function, which the linker would leave for SQLite
// to supply.
char *strchr(const char *text, int byte) {
  return memchr(text, byte, strlen(text) + 1);
}

size_t strcspn(const char *text, const char *stops) {
  size_t length = 0;
  while (!strchr(stops, text[length])) // it finds the final NUL too
    length++;
  return length;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
