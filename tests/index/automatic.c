// Changes are stored when a connection commits, and the user's write never suffers for it.
#include "index/sql.h"

#include <stdio.h>

#define CHECK "INSERT INTO s(s) VALUES ('integrity-check')"
#define REBUILD "INSERT INTO s(s) VALUES ('rebuild')"
#define ONE_ROW "INSERT INTO docs(title) VALUES ('hazel')"
#define MANY_ROWS                                                                                  \
  "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1100)"                 \
  " INSERT INTO docs(title) SELECT 'walnut ' || i FROM n"
#define WAITING "SELECT waiting FROM zindexes ORDER BY schema, name"
#define WALNUTS "SELECT count(*) FROM s('walnut')"

static const char *path;

static sqlite3 *open_guarded(const char *file) {
  sqlite3 *db = db_open(file, "");
  sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
  run(db, "PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = ON");
  return db;
}

static sqlite3 *open_new(void) {
  sqlite3 *db = open_guarded(path = fresh_file());
  create_docs(db, "INTEGER", 20, 50);
  run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  return db;
}

static void run_without_zfunc(const char *sql) {
  sqlite3 *plain = db_open_plain(path);
  run(plain, "PRAGMA synchronous = OFF; %s", sql);
  sqlite3_close(plain);
}

static void finish(sqlite3 *db, const char *after, const char *waiting) {
  const char *answer = ask(db, WAITING);
  check(strcmp(answer, waiting) == 0, "%s wait after %s", answer, after);
  answer = ask(db, CHECK);
  check(!*answer, "%s after %s", answer, after);
  check(sqlite3_close(db) == SQLITE_OK, "a statement is left after %s", after);
}

static void test_endings(void) {
  static const char *const CASES[][3] = {
      {MANY_ROWS, "1100 1120 1100", "0"},
      {"BEGIN;" MANY_ROWS "; COMMIT", "1100 1120 1100", "0"},
      {"SAVEPOINT a;" MANY_ROWS "; DELETE FROM docs WHERE 0; RELEASE a", "0 1120 1100", "0"},
      {"BEGIN;" MANY_ROWS "; ROLLBACK", "1100 1120 0", "0"},
      {"BEGIN; SAVEPOINT a;" MANY_ROWS "; ROLLBACK TO a;" ONE_ROW "; COMMIT", "1 21 0", "1"},
      {"BEGIN;" MANY_ROWS "; SAVEPOINT a; DELETE FROM docs; INSERT INTO s(s) VALUES ('optimize');"
       "ROLLBACK TO a;" ONE_ROW "; COMMIT",
       "1 1121 1100", "0"},
      {"BEGIN;" MANY_ROWS "; CREATE TABLE more(x); ALTER TABLE docs ADD y;" ONE_ROW "; COMMIT",
       "1 1121 1100", "0"},
      {"BEGIN;" MANY_ROWS "; ALTER TABLE s RENAME TO t; ALTER TABLE t RENAME TO s;" ONE_ROW
       "; COMMIT",
       "1 1121 1100", "0"},
      {"BEGIN;" MANY_ROWS "; ALTER TABLE docs ADD y; DROP TABLE s;"
       "CREATE VIRTUAL TABLE s USING zindex(docs, title html, y);" MANY_ROWS "; COMMIT",
       "1100 2220 2200", "0"},
      {"BEGIN;" MANY_ROWS "; SAVEPOINT a; DROP TABLE s; ROLLBACK TO a;" ONE_ROW "; COMMIT",
       "1 1121 1100", "0"},
      {"CREATE VIRTUAL TABLE t USING zindex(docs, title); BEGIN;" MANY_ROWS
       "; DROP TABLE t;" ONE_ROW "; COMMIT",
       "1 1121 1100", "0"},
      {"CREATE VIRTUAL TABLE t USING zindex(docs, title);" MANY_ROWS, "1100 1120 1100", "0 0"},
      {"PRAGMA count_changes = ON; BEGIN;" MANY_ROWS "; COMMIT; PRAGMA count_changes = OFF",
       "1100 1120 1100", "0"},
      {MANY_ROWS "; CREATE TABLE shelves(id INTEGER PRIMARY KEY); INSERT INTO shelves VALUES (7);"
                 "ALTER TABLE docs ADD shelf REFERENCES shelves ON DELETE CASCADE;"
                 "UPDATE docs SET shelf = 7 WHERE id > 25; DELETE FROM shelves",
       "1 7 5", "0"},
      {"INSERT INTO s(s) VALUES ('manual');" MANY_ROWS, "1100 1120 1100", "1100"},
      {"INSERT INTO s(s) VALUES ('manual');" REBUILD ";" MANY_ROWS, "1100 1120 1100", "1100"},
      {"BEGIN; INSERT INTO s(s) VALUES ('manual'); ROLLBACK;" MANY_ROWS, "1100 1120 1100", "0"},
      {"INSERT INTO s(s) VALUES ('manual');" MANY_ROWS "; INSERT INTO s(s) VALUES ('automatic')",
       "1 1120 1100", "0"},
  };
  for (size_t i = 0; i < COUNT(CASES); i++) {
    sqlite3 *db = open_new();
    run(db, "%s", CASES[i][0]);
    const char *answer = ask(db, "SELECT changes(), last_insert_rowid(), (" WALNUTS ")");
    check(strcmp(answer, CASES[i][1]) == 0, "%s after %s", answer, CASES[i][0]);
    finish(db, CASES[i][0], CASES[i][2]);
  }
}

// Whatever the connection did before, its next write stores what another program has left.
static void test_changes_of_others(void) {
  static const char *const BEFORE[] = {"", "BEGIN;" ONE_ROW "; ROLLBACK",
                                       "INSERT INTO docs(id) VALUES (-1), (1)",
                                       "BEGIN; SAVEPOINT a;" ONE_ROW "; ROLLBACK TO a; ROLLBACK"};
  for (size_t i = 0; i < COUNT(BEFORE); i++) {
    sqlite3 *db = open_new();
    run(db, "PRAGMA journal_mode = WAL;" ONE_ROW);
    run_without_zfunc(MANY_ROWS);
    attempt(db, "%s", BEFORE[i]);
    run(db, ONE_ROW);
    finish(db, BEFORE[i], "0");
  }
}

static void test_index_that_comes_later(void) {
  sqlite3 *db = open_new();
  run(db, "DROP TABLE s; UPDATE docs SET body = random() WHERE id = 1");
  sqlite3 *other = open_guarded(path);
  run(other, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  sqlite3_close(other);
  run_without_zfunc(MANY_ROWS);
  run(db, ONE_ROW);
  finish(db, "another connection has made the index", "0");

  db = open_guarded(":memory:");
  run_without_zfunc(MANY_ROWS);
  run(db, "CREATE TABLE t AS SELECT random(); ATTACH %Q AS other; %s", path,
      sqlite3_libversion_number() < 3034000 ? MANY_ROWS
                                            : ONE_ROW); // it cannot tell what it writes to
  finish(db, "ATTACH", "0");

  db = open_guarded(path);
  run(db, ONE_ROW "; CREATE TEMP TABLE docs(id INTEGER PRIMARY KEY, title);"
                  "CREATE VIRTUAL TABLE temp.s USING zindex(docs, title);" MANY_ROWS);
  finish(db, "writes to temp", "1 0");
}

static void test_other_databases_stay_unlocked(void) {
  sqlite3_close(open_new());
  run_without_zfunc(MANY_ROWS);
  sqlite3 *db = open_guarded(":memory:");
  create_docs(db, "INTEGER", 20, 50);
  run(db, "ATTACH %Q AS other; CREATE VIRTUAL TABLE s USING zindex(docs, title); BEGIN;" MANY_ROWS,
      path);
  run_without_zfunc("BEGIN EXCLUSIVE; COMMIT");
  run(db, "COMMIT");
  finish(db, "writes to main", "0 1100");
}

// Each is found at another point of the storing. Afterwards the connection stores again.
static void test_unwell_index(void) {
  static const char *const HARMS[] = {
      "UPDATE s_zstate SET format = 99",
      "UPDATE s_zstate SET segments = x'00'",
      "DELETE FROM s_zstate",
      "DROP TABLE s_zstate",
      "DROP TABLE s_zblocks",
      "DELETE FROM s_zblocks",
      "UPDATE s_zblocks SET block = zeroblob(length(block))",
      "UPDATE s_zblocks SET block = 7 WHERE number = (SELECT max(number) FROM s_zblocks)",
      "DROP TRIGGER s_zdelete",
  };
  for (size_t i = 0; i < 2 * COUNT(HARMS); i++) {
    sqlite3 *db = open_new();
    run_without_zfunc(HARMS[i / 2]);
    const char *answer = ask(db, "%s;" MANY_ROWS "; %s; SELECT changes(), last_insert_rowid()",
                             i % 2 ? "BEGIN" : "", i % 2 ? "COMMIT" : "");
    check(strcmp(answer, "1100 1120") == 0, "%s after %s", answer, HARMS[i / 2]);
    expect(db, ONE_ROW "; SELECT count(*) FROM docs; SELECT name FROM zindexes", "1121 s");
    check(asks_for_rebuild(ask(db, CHECK)), "%s goes unseen", HARMS[i / 2]);
    sqlite3 *other = open_guarded(path);
    run(i % 2 ? db : other, REBUILD);
    sqlite3_close(other);
    run(db, MANY_ROWS);
    finish(db, HARMS[i / 2], "0");
  }
}

// REPLACE takes rows away without a trigger, and nobody runs a command.
static void test_size_under_churn(const char *key_type, const char *write) {
  sqlite3 *db = open_guarded(":memory:");
  create_docs(db, key_type, 300, 50);
  run(db, "CREATE UNIQUE INDEX one ON docs(title);"
          "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  sqlite3_int64 most = 0;
  for (int round = 0; round < 200; round++) {
    run(db, "%s WHERE id IN (SELECT id FROM docs ORDER BY id LIMIT 20)", write);
    const sqlite3_int64 bytes = db_integer(db, "SELECT bytes FROM zindexes");
    most = bytes > most ? bytes : most;
  }
  run(db, CHECK ";" REBUILD);
  const sqlite3_int64 rebuilt = db_integer(db, "SELECT bytes FROM zindexes");
  check(most <= 2 * rebuilt, "%lld bytes, and %lld rebuilt, after %s", most, rebuilt, write);
  finish(db, write, "0");
}

static void test_returning(void) {
  for (int steps = 1; steps < 2000; steps += 1500) {
    sqlite3 *db = open_new();
    sqlite3_stmt *insert = db_prepare(db, MANY_ROWS " RETURNING id, random()");
    for (int step = 0; step < steps && sqlite3_step(insert) == SQLITE_ROW; step++)
      check(sqlite3_column_int(insert, 0) == 21 + step, "RETURNING gives another row");
    check(sqlite3_finalize(insert) == SQLITE_OK, "%s", sqlite3_errmsg(db));
    expect(db, "SELECT changes(), last_insert_rowid()", "1100 1120");
    finish(db, "RETURNING", "0");
  }
}

// These commit, and do not set changes() themselves.
static void test_other_statements_that_commit(void) {
  sqlite3 *db = open_new();
  run(db, "UPDATE docs SET title = 'hazel' WHERE id <= 3");
  run_without_zfunc(MANY_ROWS);
  expect(db, "CREATE TABLE t AS SELECT random(); SELECT changes();" WAITING, "3 0");
  sqlite3_blob *blob = NULL;
  require(sqlite3_blob_open(db, "main", "docs", "body", 5, 1, &blob) == SQLITE_OK, "a blob");
  run(db, MANY_ROWS);
  check(sqlite3_blob_close(blob) == SQLITE_OK, "%s", sqlite3_errmsg(db));
  expect(db, "SELECT changes()", "1100");
  finish(db, "a blob is closed", sqlite3_libversion_number() < 3036000 ? "1100" : "0");
}

static void test_commit_that_is_refused(void) {
  sqlite3 *db = open_new();
  sqlite3 *reader = db_open_plain(path);
  run(reader, "BEGIN; SELECT count(*) FROM docs");
  expect_error(db, "BEGIN;" MANY_ROWS "; COMMIT", SQLITE_BUSY, "locked");
  sqlite3_close(reader);
  expect(db, MANY_ROWS "; COMMIT; SELECT changes();" WALNUTS, "1100 2200");
  finish(db, "a busy COMMIT", "0");
}

typedef struct {
  int action;
  int verdict;
  const char *name; // of a table, or of a column that is read
} Rule;

// Triggers may do anything, or the user's write would fail without zfunc too.
static int authorize(void *given, int action, const char *table, const char *column,
                     const char *database, const char *trigger) {
  (void)database;
  const Rule *rule = given;
  const char *name = action == SQLITE_READ ? column : table;
  return action == rule->action && name && strcmp(name, rule->name) == 0 && !trigger ? rule->verdict
                                                                                     : SQLITE_OK;
}

static void test_authorizer(void) {
  static const Rule RULES[] = {{SQLITE_INSERT, SQLITE_DENY, "s"},
                               {SQLITE_INSERT, SQLITE_DENY, "s_zblocks"},
                               {SQLITE_INSERT, SQLITE_DENY, "s_zstate"},
                               {SQLITE_DELETE, SQLITE_DENY, "s_zblocks"},
                               {SQLITE_DELETE, SQLITE_DENY, "s_zchanges"},
                               {SQLITE_READ, SQLITE_DENY, "title"},
                               {SQLITE_READ, SQLITE_DENY, "segments"},
                               {SQLITE_READ, SQLITE_DENY, "block"},
                               {SQLITE_READ, SQLITE_DENY, "sql"},
                               {SQLITE_PRAGMA, SQLITE_DENY, "table_xinfo"},
                               {SQLITE_PRAGMA, SQLITE_DENY, "schema_version"}};
  for (size_t i = 0; i < 2 * COUNT(RULES); i++) {
    sqlite3 *db = open_new();
    run(db, MANY_ROWS ";" MANY_ROWS ";" MANY_ROWS "; UPDATE docs SET title = 'pecan';" REBUILD
                      "; DELETE FROM docs WHERE id <= 40");
    Rule rule = RULES[i / 2];
    rule.verdict = i % 2 ? SQLITE_IGNORE : rule.verdict;
    sqlite3_set_authorizer(db, authorize, &rule);
    const char *answer = ask(db, "BEGIN; DELETE FROM docs WHERE id = 50;" MANY_ROWS
                                 "; COMMIT; SELECT count(*) FROM docs");
    check(strcmp(answer, "4379") == 0, "%s under a rule for %s", answer, rule.name);
    rule.verdict = SQLITE_OK;
    sqlite3_set_authorizer(db, authorize, &rule);
    expect(db, MANY_ROWS ";" MANY_ROWS ";" WALNUTS, "3300"); // it waits for twice as many
    finish(db, rule.name, "0");
  }
}

// At some limit the new rows can be stored, and only the merge fails.
static void test_limit_on_length(void) {
  for (int length = 500; length < 5000; length += 300) {
    sqlite3 *db = open_guarded(path = fresh_file());
    create_docs(db, "INTEGER", 600, 900);
    run(db,
        "CREATE VIRTUAL TABLE s USING zindex(docs, title, body); DELETE FROM docs WHERE id <= 40");
    const int usual = sqlite3_limit(db, SQLITE_LIMIT_LENGTH, length);
    for (int last = 80; last < 600; last += 40)
      run(db, "DELETE FROM docs WHERE id <= %d", last);
    sqlite3_limit(db, SQLITE_LIMIT_LENGTH, usual);
    expect(db, CHECK "; SELECT count(*) FROM s('number');" MANY_ROWS, "40");
    finish(db, "a limit on length", "0");
  }
}

static int stop_once(void *steps_left) {
  return --*(int *)steps_left == 0;
}

// SQLite rolls the transaction back if it stops a statement that writes, even one of ours.
static void test_progress_handler(void) {
  sqlite3 *db = open_new();
  run(db, "UPDATE docs SET title = 'hazel'");
  run_without_zfunc(MANY_ROWS);
  int steps_left = 0;
  for (int steps = 1; steps_left <= 0; steps++) {
    run(db, "BEGIN");
    steps_left = steps;
    sqlite3_progress_handler(db, 1, stop_once, &steps_left);
    const int rc = attempt(db, ONE_ROW);
    sqlite3_progress_handler(db, 0, NULL, NULL);
    check(rc == SQLITE_INTERRUPT || (rc == SQLITE_OK && !sqlite3_get_autocommit(db)),
          "a stop after %d steps gives %d", steps, rc);
    attempt(db, "ROLLBACK");
    expect(db, "SELECT max(id) FROM docs", "1120");
  }
  run(db, ONE_ROW);
  finish(db, "a progress handler", "0");
}

static void give_four(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_int(context, 4);
}

static void test_random(void) {
  sqlite3 *db = open_new();
  run(db, MANY_ROWS "; UPDATE docs SET body = random()");
  expect(db,
         "SELECT count(DISTINCT body), min(body) < -1e18, max(body) > 1e18, typeof(body) FROM docs",
         "1120 1 1 integer");
  expect_error(db, "SELECT random(1)", SQLITE_ERROR, "wrong number of arguments");
  expect_error(db, "CREATE INDEX i ON docs(random())", SQLITE_ERROR, "non-deterministic");
  sqlite3_create_function(db, "random", 0, SQLITE_UTF8 | SQLITE_INNOCUOUS, NULL, give_four, NULL,
                          NULL);
  require(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK, "a load");
  expect(db, MANY_ROWS "; SELECT random();" WALNUTS, "4 2200");
  finish(db, "the application's own random()", "1100");
}

static void test_second_load(void) {
  sqlite3 *db = open_new();
  run(db, "BEGIN;" MANY_ROWS);
  require(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK, "a load");
  expect(db, ONE_ROW "; COMMIT;" WAITING, "0");
  run(db, "SELECT load_extension(%Q);" MANY_ROWS, library_path());
  finish(db, "a second load", "0");
}

int main(void) {
  test_endings();
  test_changes_of_others();
  test_index_that_comes_later();
  test_unwell_index();
  test_other_statements_that_commit();
  test_size_under_churn("INTEGER", "UPDATE docs SET id = id + 300");
  test_size_under_churn("INTEGER", "REPLACE INTO docs SELECT id + 300, title, body FROM docs");
  test_size_under_churn("INT", "REPLACE INTO docs SELECT id + 300, title, body FROM docs");
  test_commit_that_is_refused();
  test_authorizer();
  test_limit_on_length();
  test_progress_handler();
  test_random();
  test_second_load();
  if (sqlite3_libversion_number() >= 3034000)
    test_other_databases_stay_unlocked();
  if (sqlite3_libversion_number() >= 3035000)
    test_returning();
  return check_summary("automatic");
}
