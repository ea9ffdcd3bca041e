#include "support/db.h"

#include <stdio.h>

const char *const KERNEL_NAMES[KERNEL_COUNT] = {"portable", "avx2", "avx512", "neon"};

const char *library_path(void) {
  const char *path = getenv("ZFUNC_LIBRARY");
  return path ? path : "./zfunc";
}

sqlite3 *db_open_plain(const char *file) {
  sqlite3 *db = NULL;
  require(sqlite3_open(file, &db) == SQLITE_OK, file);
  sqlite3_enable_load_extension(db, 1);
  return db;
}

sqlite3 *db_open(const char *file, const char *kernel) {
  sqlite3 *db = db_open_plain(file);
  char *error = NULL;
  setenv("ZFUNC_KERNEL", kernel, 1);
  if (sqlite3_load_extension(db, library_path(), NULL, &error) != SQLITE_OK) {
    require(strstr(error, "is not a kernel") != NULL, error);
    printf("skipped: %s\n", kernel);
    sqlite3_free(error);
    sqlite3_close(db);
    db = NULL;
  }
  unsetenv("ZFUNC_KERNEL");
  return db;
}

sqlite3_stmt *db_prepare(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement = NULL;
  sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
  require(statement != NULL, sqlite3_errmsg(db));
  return statement;
}

static void add_tagged(Bytes *rows, char tag, uint64_t number) {
  char text[32];
  snprintf(text, sizeof text, "%c%llu:", tag, (unsigned long long)number);
  bytes_add_string(rows, text);
}

void add_integer(Bytes *rows, uint64_t number) {
  add_tagged(rows, 'i', number);
}

void add_string(Bytes *rows, bool blob, Bytes string) {
  add_tagged(rows, blob ? 'b' : 't', string.size);
  bytes_add(rows, string.data, string.size);
}

void add_null(Bytes *rows) {
  add_tagged(rows, 'n', 0);
}

// False if SQLite ran out of memory.
static bool add_column(Bytes *rows, sqlite3_stmt *statement, int column) {
  const int type = sqlite3_column_type(statement, column);
  if (type == SQLITE_NULL) {
    add_null(rows);
  } else if (type == SQLITE_INTEGER) {
    add_integer(rows, (uint64_t)sqlite3_column_int64(statement, column));
  } else {
    const bool blob = type == SQLITE_BLOB;
    const void *data =
        blob ? sqlite3_column_blob(statement, column) : sqlite3_column_text(statement, column);
    if (!data && sqlite3_errcode(sqlite3_db_handle(statement)) == SQLITE_NOMEM)
      return false;
    add_string(rows, blob,
               (Bytes){(void *)data, (size_t)sqlite3_column_bytes(statement, column), 0});
  }
  return true;
}

int db_collect(sqlite3_stmt *statement, Bytes *rows) {
  int rc = SQLITE_ROW;
  while (rc == SQLITE_ROW && (rc = sqlite3_step(statement)) == SQLITE_ROW) {
    for (int column = 0; column < sqlite3_column_count(statement); column++)
      rc = add_column(rows, statement, column) ? rc : SQLITE_NOMEM;
  }
  sqlite3_reset(statement);
  return rc;
}

sqlite3_int64 db_integer(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement = NULL;
  sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
  const sqlite3_int64 value =
      statement && sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : -1;
  sqlite3_finalize(statement);
  return value;
}

static void bind_bytes(sqlite3_stmt *statement, int index, Bytes value, bool blob) {
  if (blob)
    sqlite3_bind_blob(statement, index, value.data, (int)value.size, SQLITE_TRANSIENT);
  else
    sqlite3_bind_text(statement, index, (char *)value.data, (int)value.size, SQLITE_TRANSIENT);
}

void db_bind_case(sqlite3_stmt *statement, const Case *search) {
  Bytes options = case_options(search);
  bind_bytes(statement, 1, search->text, search->blobs);
  bind_bytes(statement, 2, search->pattern, search->blobs);
  sqlite3_bind_int64(statement, 3, (sqlite3_int64)search->k);
  bind_bytes(statement, 4, options, false);
  sqlite3_bind_int64(statement, 5, (sqlite3_int64)search->context);
  free(options.data);
}
