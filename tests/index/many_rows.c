// The memory limits of docs/limits.md, for MEGABYTES of short rows. large.c has one long row.
#include "index/sql.h"

enum { MEGABYTE = 1000000, BUILD_MEMORY = 256 * MEGABYTE, KEPT_MEMORY = 64 * MEGABYTE };
enum { ROW_SIZE = 50, MERGE_MEMORY_PER_ROW = 4 };

static void expect_little_kept(sqlite3 *db, const char *sql, const char *values) {
  show_progress("%.60s", sql);
  expect(db, sql, values);
  check(sqlite3_memory_used() <= KEPT_MEMORY, "after %.200s, %lld bytes are kept", sql,
        sqlite3_memory_used());
}

static void expect_within(sqlite3 *db, const char *sql, size_t memory) {
  sqlite3_memory_highwater(1);
  expect_little_kept(db, sql, "");
  check(sqlite3_memory_highwater(0) <= (sqlite3_int64)memory, "%s takes %lld bytes", sql,
        sqlite3_memory_highwater(0));
}

// Nearly all of the long words differ, which takes the most memory.
static void insert_rows(sqlite3 *db, size_t rows) {
  run(db, "CREATE TABLE docs(id INTEGER PRIMARY KEY, body); BEGIN");
  sqlite3_stmt *insert = db_prepare(db, "INSERT INTO docs(body) VALUES (?1)");
  Random random = {1};
  for (size_t row = 0; row < rows; row++) {
    char body[ROW_SIZE] = "tea pot";
    for (size_t at = strlen(body); at < ROW_SIZE; at++)
      body[at] = (char)(at % 10 == 7 ? ' ' : 'o' + random_below(&random, 12));
    sqlite3_bind_text(insert, 1, body, ROW_SIZE, SQLITE_TRANSIENT);
    require(sqlite3_step(insert) == SQLITE_DONE, "a row");
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  run(db, "COMMIT");
}

int main(void) {
  static const char *const SEARCHES[] = {
      "SELECT count(*) FROM s('\"tea pot\" o', 10)",
      "SELECT count(*) FROM s('o p q r s t u v', 10, 'prefixes')",
      "SELECT count(*) FROM s('tea opqrstuv rstu', 10)",
      "SELECT count(*) FROM s((SELECT group_concat(body, ' ') FROM docs WHERE id <= 140), 10)",
      "SELECT count(*) FROM zcomplete('s', 'tea p')",
  };
  const size_t rows = setting("MEGABYTES", 100) * MEGABYTE / ROW_SIZE;
  const size_t for_writing = BUILD_MEMORY + MERGE_MEMORY_PER_ROW * rows;
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1);
  sqlite3 *db = db_open(fresh_file(), "");
  run(db, "PRAGMA synchronous = OFF");
  insert_rows(db, rows);
  expect_within(db, "CREATE VIRTUAL TABLE s USING zindex(docs, body)", for_writing);
  expect_within(db, "INSERT INTO s(s) VALUES ('integrity-check')", for_writing);
  for (size_t i = 0; i < COUNT(SEARCHES); i++)
    expect_little_kept(db, SEARCHES[i], "10");
  // The searches have filled the cache, and this commit stores and merges.
  expect_within(db, "UPDATE docs SET body = body || ' lid' WHERE id % 3 > 0", for_writing);
  expect_within(db, "INSERT INTO s(s) VALUES ('optimize')", for_writing);
  expect_little_kept(db, "SELECT total = (SELECT count(*) FROM docs) FROM s('tea lid', 1)", "1");
  sqlite3_close(db);
  return check_summary("many_rows");
}
