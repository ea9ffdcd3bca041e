// Every function and table, with any type and any bytes in each argument. All kernels must give the
// same rows or the same error.
//
// An input is a byte that picks the statement and the encoding, and then a line for each argument.
// A line's first byte picks its type.
#include "support/db.h"
#include "zfunc.h"

// Each runs on several rows, with arguments that are constant and arguments that are not. The
// OFFSET keeps SQLite from giving each row a call of its own.
#define ROWS                                                                                       \
  " FROM (SELECT ?1 AS t, ?2 AS p UNION ALL SELECT ?2, ?1 UNION ALL SELECT ?5, ?2"                 \
  " LIMIT 3 OFFSET 0)"
static const char *const QUERIES[] = {
    "SELECT zcount(t, ?2, ?3, ?4), zcount(t, p)" ROWS,
    "SELECT zfind_near(t, p, ?3, ?4), zfind_near(t, ?2, ?3)" ROWS,
    "SELECT zdistance(t, ?2, ?3, ?4), zdistance(t, p)" ROWS,
    "SELECT zhighlight(t, p, ?5, ?6, ?3, ?4), zhighlight(t, ?2, ?6, ?5)" ROWS,
    "SELECT zsnippet(t, ?2, ?6, ?7, ?5, ?3, ?4)" ROWS,
    "SELECT zfold(t), zfold(p, ?4), zperiod(t)" ROWS,
    "SELECT m.*, m.rowid, z_text, z_pattern, z_k, z_options" ROWS ", zmatches(t, p, ?3, ?4) AS m",
    "SELECT (SELECT max(matched) FROM zmatches(t, p, ?3))" ROWS,
    "SELECT a.*, z_pattern" ROWS ", zarray(t, p) AS a UNION ALL SELECT *, z_text FROM zarray(?1)",
    "SELECT zedits(t, p, ?3, ?4), zedits(t, p), zrevcomp(t)" ROWS,
    "SELECT ztext(t, ?4), ztext(p)" ROWS,
    "SELECT zsearch(t, ?5, ?2), zsearch(t, p)" ROWS,
    "SELECT zsearch_highlight(t, p, ?6, ?7, ?4), zsearch_snippet(t, ?2, ?6, ?7, ?5)" ROWS,
};
enum { QUERY_COUNT = sizeof QUERIES / sizeof *QUERIES, ARGUMENTS = 7 };

// By encoding, kernel and query; NULL for a kernel that cannot run here.
static sqlite3_stmt *statements[2][KERNEL_COUNT][QUERY_COUNT];

static void prepare_all(void) {
  for (size_t utf16 = 0; utf16 < 2; utf16++) {
    for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
      sqlite3 *db = db_open_plain(":memory:");
      setenv("ZFUNC_KERNEL", KERNEL_NAMES[kernel], 1);
      if (sqlite3_zfunc_init(db, NULL, NULL) != SQLITE_OK) {
        sqlite3_close(db);
        continue;
      }
      sqlite3_exec(db, utf16 ? "PRAGMA encoding = 'UTF-16'" : "", NULL, NULL, NULL);
      sqlite3_limit(db, SQLITE_LIMIT_LENGTH, 20000);
      sqlite3_limit(db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, 200);
      for (size_t query = 0; query < QUERY_COUNT; query++)
        statements[utf16][kernel][query] = db_prepare(db, QUERIES[query]);
    }
  }
}

static void bind_line(sqlite3_stmt *statement, int index, const uint8_t *line, size_t size) {
  Bytes rest = bytes_of(line + 1, size - 1);
  const char *chars = (const char *)rest.data;
  if (line[0] == 'n')
    sqlite3_bind_null(statement, index);
  else if (line[0] == 'i')
    sqlite3_bind_int64(statement, index, strtoll(chars, NULL, 10));
  else if (line[0] == 'r')
    sqlite3_bind_double(statement, index, strtod(chars, NULL));
  else if (line[0] == 'z')
    sqlite3_bind_zeroblob(statement, index, (int)size);
  else if (line[0] == 'b')
    sqlite3_bind_blob(statement, index, chars, (int)rest.size, SQLITE_TRANSIENT);
  else
    sqlite3_bind_text(statement, index, chars, (int)rest.size, SQLITE_TRANSIENT);
  free(rest.data);
}

static Bytes run(sqlite3_stmt *statement, const uint8_t *lines, const uint8_t *end) {
  for (int index = 1; index <= ARGUMENTS; index++) {
    const uint8_t *newline = memchr(lines, '\n', (size_t)(end - lines));
    const uint8_t *stop = newline ? newline : end;
    if (stop > lines)
      bind_line(statement, index, lines, (size_t)(stop - lines));
    else
      sqlite3_bind_text(statement, index, index == 4 ? "" : "1", -1, SQLITE_STATIC);
    lines = newline ? newline + 1 : end;
  }
  Bytes outcome = bytes_of("", 0);
  const int rc = db_collect(statement, &outcome);
  const char *message = sqlite3_errmsg(sqlite3_db_handle(statement));
  require(rc == SQLITE_DONE || rc == SQLITE_TOOBIG || (rc == SQLITE_ERROR && message[0] == 'z'),
          message);
  bytes_add_string(&outcome, message);
  return outcome;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (!statements[0][0][0])
    prepare_all();
  if (size == 0)
    return 0;
  const size_t utf16 = data[0] >> 7;
  const size_t query = data[0] % 16 % QUERY_COUNT;
  Bytes first = run(statements[utf16][0][query], data + 1, data + size);
  for (size_t kernel = 1; kernel < KERNEL_COUNT; kernel++) {
    if (!statements[utf16][kernel][query])
      continue;
    Bytes other = run(statements[utf16][kernel][query], data + 1, data + size);
    require(bytes_equal(first, other), "the same outcome on each kernel");
    free(other.data);
  }
  free(first.data);
  return 0;
}
