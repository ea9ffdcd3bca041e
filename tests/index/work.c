// Bounds the work of a search by counting: rows read from the table, blocks read from the index,
// chunks of postings opened, and SQLite's own steps. Needs SQLite 3.38, which tells IN from =.
#define SQLITE_CORE // or the library's headers would call SQLite through its table of routines

#include "index/sql.h"
#include "sqlite/zindex/cursor.h"

#include <stdio.h>

typedef struct {
  long rows;    // whose text is read
  long lookups; // of any kind in the table
  long blocks;
  long chunks;
  long steps;
} Effort;

// The library quotes each name, and this test none.
static int count_reads(unsigned event, void *counted, void *statement, void *unused) {
  (void)unused;
  Effort *effort = counted;
  const char *sql = sqlite3_sql(statement);
  const bool is_of_table = sql && strstr(sql, ".\"docs\"");
  effort->rows += event == SQLITE_TRACE_ROW && is_of_table && strstr(sql, "\"title\"");
  effort->lookups += event == SQLITE_TRACE_STMT && is_of_table;
  effort->blocks += event == SQLITE_TRACE_ROW && sql && strstr(sql, ".\"s_zblocks\"");
  return 0;
}

static int count_step(void *effort) {
  ((Effort *)effort)->steps++;
  return 0;
}

static long chunks_so_far(sqlite3 *db) {
  IndexTable *table = NULL;
  sqlite3_stmt *borrow = db_prepare(db, "SELECT 1 FROM s(?1)");
  sqlite3_bind_pointer(borrow, 1, (void *)&table, BORROWING, NULL);
  require(sqlite3_step(borrow) == SQLITE_DONE && table, "the index");
  const long chunks = (long)table->index.cache.chunks_opened;
  sqlite3_finalize(borrow);
  return chunks;
}

// On a new connection, which has no block yet.
static Effort effort_of(const char *path, const char *sql, const char *values) {
  sqlite3 *db = db_open(path, "");
  Effort effort = {.chunks = -chunks_so_far(db)};
  sqlite3_trace_v2(db, SQLITE_TRACE_STMT | SQLITE_TRACE_ROW, count_reads, &effort);
  sqlite3_progress_handler(db, 1, count_step, &effort);
  expect(db, sql, values);
  effort.chunks += chunks_so_far(db);
  sqlite3_close(db);
  if (setting("SHOW_WORK", 0))
    printf("%ld rows, %ld blocks, %ld chunks, %ld steps: %s\n", effort.rows, effort.blocks,
           effort.chunks, effort.steps, sql);
  return effort;
}

enum { MANY = 20000, LISTED = 10, TERMS_MAX = 3 };

// A unique index makes a search ask for the rows that it lists, as REPLACE may have evicted them,
// and for one with each term, which shows that the table still has it.
static void test_rows_read(const char *path, bool has_unique) {
  static const char *const SEARCHES[] = {"'group'",
                                         "'number group'",
                                         "'\"group 103\"'",
                                         "'group -103'",
                                         "'group -\"group 103\"'",
                                         "'grou'",
                                         "'gruop 103', -1, 'all'",
                                         "'group', -1, 'unranked'",
                                         "'group', -1, 'in=body'",
                                         "'group', 10"};
  for (size_t i = 0; i < COUNT(SEARCHES); i++) {
    char *sql =
        sqlite3_mprintf("SELECT count(key) FROM (SELECT key, score, missing FROM s(%s) LIMIT %d)",
                        SEARCHES[i], LISTED);
    const Effort effort = effort_of(path, sql, "10");
    check(effort.rows == 0 && effort.lookups <= (has_unique ? LISTED + TERMS_MAX : 0),
          "%ld rows and %ld lookups for %s", effort.rows, effort.lookups, sql);
    sqlite3_free(sql);
  }
  const Effort counting = effort_of(path, "SELECT count(*) FROM s('\"group 103\"')", "2857");
  check(counting.rows == 0 && counting.lookups <= (has_unique ? MANY / 16 : 0),
        "%ld rows and %ld lookups for a count", counting.rows, counting.lookups);
}

static void test_corrected_once(const char *path) {
  const Effort one = effort_of(path, "SELECT count(corrected) FROM s('gruop', 1)", "1");
  const Effort all = effort_of(path, "SELECT count(corrected) FROM s('gruop', 100)", "100");
  const Effort keys = effort_of(path, "SELECT count(key) FROM s('gruop', 100)", "100");
  check(all.rows <= one.rows + keys.rows && all.chunks <= one.chunks + keys.chunks,
        "`corrected` takes %ld rows and %ld chunks", all.rows, all.chunks);
}

// Each has a word that is in every row, and needs only a little of its list.
static void test_postings_skipped(const char *path) {
  static const char *const SEARCHES[][2] = {
      {"SELECT key FROM s('number 12345 ', -1, 'all')", "12345"},
      {"SELECT key FROM s('number 12345 ') WHERE missing = 0", "12345"},
      {"SELECT key FROM s('\"number 12345\"')", "12345"},
      {"SELECT key FROM s('number 12345 ', 1)", "12345"},
      {"SELECT count(*) FROM s('12345 -number')", "0"},
      {"SELECT key FROM s('number ') WHERE key = 12345", "12345"},
      {"SELECT sum(key) FROM s('number ') WHERE key IN (5, 12345)", "12350"},
      {"SELECT count(key) FROM s('number ', 10, 'unranked')", "10"},
  };
  const Effort whole = effort_of(path, "SELECT count(score) FROM s('number ')", "20000");
  const Effort once =
      effort_of(path, "SELECT count(key) FROM s('number ', -1, 'unranked')", "20000");
  // Ranked rows come in four growing batches, each of which may go through the list twice.
  check(once.chunks > 100 && whole.chunks <= 10 * once.chunks, "%ld chunks ranked, and %ld not",
        whole.chunks, once.chunks);
  for (size_t i = 0; i < COUNT(SEARCHES); i++) {
    const Effort effort = effort_of(path, SEARCHES[i][0], SEARCHES[i][1]);
    check(effort.chunks <= once.chunks / 5 && effort.blocks <= 40,
          "%ld chunks and %ld blocks for %s", effort.chunks, effort.blocks, SEARCHES[i][0]);
  }
}

static void test_searches(void) {
  const char *path = fresh_file();
  sqlite3 *db = db_open(path, "");
  run(db, "PRAGMA synchronous = OFF");
  create_docs(db, "INTEGER", MANY, 900);
  run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  test_rows_read(path, false);
  test_corrected_once(path);
  test_postings_skipped(path);
  run(db, "CREATE UNIQUE INDEX one ON docs(title)");
  test_rows_read(path, true);
  sqlite3_close(db);
}

typedef struct {
  const char *columns;
  const char *key;   // the column that a search gives
  const char *value; // for a number n
} KeyedTable;

static const KeyedTable KEYED_TABLES[] = {
    {"(id INTEGER PRIMARY KEY, n, title)", "id", "n"},
    {"(id, n, title)", "rowid", "n"},
    {"(id BIGINT PRIMARY KEY, n, title)", "id", "n"},
    {"(id INTEGER PRIMARY KEY, n, title) WITHOUT ROWID", "id", "n"},
    {"(id REAL PRIMARY KEY, n, title)", "id", "n / 2.0"},
    {"(id TEXT PRIMARY KEY, n, title)", "id", "'k' || n"},
    {"(id TEXT PRIMARY KEY, n, title) WITHOUT ROWID", "id", "n"},
    {"(id TEXT PRIMARY KEY COLLATE NOCASE, n, title)", "id", "'k' || n"},
    {"(id UUID PRIMARY KEY, n, title)", "id", "'k' || n"},
    {"(id BLOB PRIMARY KEY, n, title)", "id", "CAST(n AS BLOB)"},
    {"(id PRIMARY KEY, n, title)", "id", "CASE n % 2 WHEN 0 THEN n ELSE 'k' || n END"},
};

// Each gives the sum of n over the rows that have the word.
static const char *const JOINS[] = {
    "SELECT sum(n) FROM s('walnut') JOIN docs ON docs.%s = key",
    "SELECT sum(n) FROM docs JOIN s('walnut') ON key = docs.%s",
    "SELECT sum(n) FROM s('walnut') LEFT JOIN docs ON docs.%s = key",
    "SELECT sum(n * (score > 0)) FROM docs LEFT JOIN s('walnut') ON key = docs.%s",
    "SELECT sum(n * (score > 0)) FROM docs LEFT JOIN s('walnut') ON docs.%s = key",
    "SELECT sum(n * (score > 0)) FROM docs LEFT JOIN s('walnut', 9999) ON key = docs.%s",
    "SELECT sum(n) FROM docs CROSS JOIN s('walnut') ON key = docs.%s",
    "SELECT sum(n) FROM docs WHERE %s IN (SELECT key FROM s('walnut'))",
    "SELECT sum(n) FROM docs WHERE EXISTS (SELECT 1 FROM s('walnut') WHERE key = docs.%s)",
    "SELECT sum(n * (SELECT score > 0 FROM s('walnut') WHERE key = docs.%s)) FROM docs",
    "SELECT sum(n) FROM s('walnut') JOIN docs ON docs.%s = key WHERE key IN (SELECT %s FROM docs)",
};

// Work that grows with the square of the rows would be several times this.
static void test_joins(const KeyedTable *kind) {
  enum { ROWS = 600, WORK_PER_ROW = 250 };
  const char *path = fresh_file();
  sqlite3 *db = db_open(path, "");
  run(db,
      "PRAGMA synchronous = OFF; CREATE TABLE docs%s;"
      "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < %d)"
      " INSERT INTO docs SELECT %s, n, CASE n %% 3 WHEN 0 THEN 'hazel' ELSE 'walnut' END FROM c;"
      "CREATE VIRTUAL TABLE s USING zindex(docs, title)",
      kind->columns, ROWS, kind->value);
  for (size_t i = 0; i < COUNT(JOINS); i++) {
    char *sql = sqlite3_mprintf(JOINS[i], kind->key, kind->key);
    const Effort effort = effort_of(path, sql, ask(db, "SELECT sum(n) FROM docs WHERE n %% 3"));
    check(effort.steps + effort.chunks <= (long)WORK_PER_ROW * ROWS,
          "%ld steps and %ld chunks for docs%s: %s", effort.steps, effort.chunks, kind->columns,
          sql);
    sqlite3_free(sql);
  }
  // The search is the outer loop, and its rows need no sorting.
  const char *plan = ask(db,
                         "EXPLAIN QUERY PLAN SELECT n FROM docs JOIN s('walnut') ON docs.%s = key"
                         " ORDER BY score DESC LIMIT 10",
                         kind->key);
  const char *search = strstr(plan, "VIRTUAL TABLE");
  check(search && strstr(search, "SEARCH docs") && !strstr(plan, "B-TREE"), "for docs%s: %s",
        kind->columns, plan);
  sqlite3_close(db);
}

// Where several keys equal a value, the index must not pick one.
static void test_loose_comparisons(void) {
  sqlite3 *db = db_open(":memory:", "");
  run(db, "CREATE TABLE docs(id TEXT PRIMARY KEY, title);"
          "INSERT INTO docs VALUES ('a', 'walnut'), ('A', 'walnut'), ('7', 'walnut'), (' 07', "
          "'walnut');"
          "CREATE TABLE tags(id TEXT PRIMARY KEY COLLATE NOCASE, title); INSERT INTO tags VALUES "
          "('Ab', 'walnut');"
          "CREATE VIRTUAL TABLE s USING zindex(docs, title);"
          "CREATE VIRTUAL TABLE t USING zindex(tags, title)");
  expect(db, "SELECT count(key) FROM s('walnut') WHERE key = 'a' COLLATE NOCASE", "2");
  expect(db, "SELECT count(key) FROM s('walnut') WHERE key = CAST(7 AS INTEGER)", "2");
  expect(db, "SELECT key FROM t('walnut') WHERE key = 'aB' COLLATE NOCASE", "Ab");
  expect(db, "SELECT count(key) FROM t('walnut') WHERE key = 'aB'", "0");
  sqlite3_close(db);
}

int main(void) {
  require(sqlite3_libversion_number() >= 3038000, "SQLite 3.38");
  test_searches();
  test_loose_comparisons();
  for (size_t i = 0; i < COUNT(KEYED_TABLES); i++)
    test_joins(&KEYED_TABLES[i]);
  return check_summary("work");
}
