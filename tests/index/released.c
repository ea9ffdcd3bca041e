// Databases that the last release wrote, in format 1: with several segments, waiting changes, and
// each kind of key. ZFUNC_RELEASED names that library.
#include "index/sql.h"

#include <stdio.h>

#define COMMAND(name) "INSERT INTO s(s) VALUES ('" name "');"

static sqlite3 *open_with(const char *path, const char *library, int flags) {
  sqlite3 *db = NULL;
  char *error = NULL;
  require(sqlite3_open_v2(path, &db, flags | SQLITE_OPEN_URI, NULL) == SQLITE_OK, path);
  sqlite3_enable_load_extension(db, 1);
  require(sqlite3_load_extension(db, library, "sqlite3_zfunc_init", &error) == SQLITE_OK, library);
  run(db, "PRAGMA synchronous = OFF");
  return db;
}

static sqlite3 *open_released(const char *path) {
  return open_with(path, getenv("ZFUNC_RELEASED"), SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
}

static const char *write_database(const char *key) {
  const char *path = fresh_file();
  sqlite3 *db = open_released(path);
  create_docs(db, "INTEGER", 900, 300);
  run(db,
      "ALTER TABLE docs RENAME TO numbered; CREATE TABLE docs(id %s, title, body, n UNIQUE);"
      "INSERT INTO docs SELECT %s, title, body, id FROM numbered; DROP TABLE numbered;"
      "CREATE VIRTUAL TABLE s USING zindex(docs, title, body);"
      "UPDATE docs SET title = 'walnut' WHERE n %% 15 = 0; DELETE FROM docs WHERE n %% 50 = "
      "1;" COMMAND("optimize") "UPDATE docs SET title = 'hazel' WHERE n IN (15, 16);" COMMAND(
          "optimize") "UPDATE docs SET title = 'pecan' WHERE n %% 100 = 30; DELETE FROM docs WHERE "
                      "n = 45;"
                      "REPLACE INTO docs VALUES (5000, 'almond', NULL, 60)",
      key, strstr(key, "TEXT") ? "'Ké' || id" : "id");
  require(db_integer(db, "SELECT format FROM s_zstate") == 1, "format 1");
  require(db_integer(db, "SELECT count(DISTINCT number >> 30) FROM s_zblocks") > 1,
          "several segments");
  sqlite3_close(db);
  return path;
}

static void compare_with_table(sqlite3 *db, const char *key) {
  static const char *const WORDS[] = {"number", "walnut", "hazel", "pecan", "almond"};
  for (size_t i = 0; i < COUNT(WORDS); i++) {
    const char *wanted = ask(db, "SELECT %s FROM docs WHERE title LIKE '%q%%' ORDER BY 1",
                             *key ? "id" : "rowid", WORDS[i]);
    const char *listed = ask(db, "SELECT key FROM s(%Q) ORDER BY 1", WORDS[i]);
    check(*wanted && strcmp(wanted, listed) == 0, "%s lists %.200s", WORDS[i], listed);
  }
  expect(db, "SELECT count(*) FROM s('\"group 103\"')",
         ask(db, "SELECT count(*) FROM docs WHERE body LIKE 'group 103%%'"));
}

// The release can go on with it, also after a few writes of ours.
static void test_searching(const char *key) {
  const char *path = write_database(key);
  const Bytes before = read_file(path);
  sqlite3 *db = open_with(path, library_path(), SQLITE_OPEN_READONLY);
  compare_with_table(db, key);
  expect(db, "SELECT format, waiting > 9, problem FROM zindexes", "1 1 NULL");
  sqlite3_close(db);
  db = db_open(path, "");
  compare_with_table(db, key);
  const Bytes after = read_file(path);
  check(bytes_equal(before, after), "a search writes");
  run(db, "UPDATE docs SET title = 'hazel' WHERE n = 99;" COMMAND("integrity-check"));
  sqlite3 *released = open_released(path);
  compare_with_table(db, key);
  run(released, "UPDATE docs SET title = 'almond' WHERE n = 98;" COMMAND("optimize")
                    COMMAND("integrity-check"));
  compare_with_table(released, key);
  compare_with_table(db, key);
  sqlite3_close(released);
  sqlite3_close(db);
  free(before.data);
  free(after.data);
}

static int forbid_state(void *unused, int action, const char *table, const char *column,
                        const char *database, const char *trigger) {
  (void)unused;
  (void)column;
  (void)database;
  (void)trigger;
  return action == SQLITE_INSERT && strcmp(table, "s_zstate") == 0 ? SQLITE_DENY : SQLITE_OK;
}

// First it is rolled back, and then it fails at its last step and is committed.
static void test_upgrade(const char *key, const char *upgrade) {
  const char *path = write_database(key);
  sqlite3 *db = db_open(path, "");
  sqlite3 *released = open_released(path);
  run(db, "PRAGMA synchronous = OFF; BEGIN; %s; ROLLBACK; BEGIN", upgrade);
  sqlite3_set_authorizer(db, forbid_state, NULL);
  attempt(db, "%s", upgrade);
  run(db, "COMMIT");
  sqlite3_close(db);
  expect(released, "SELECT format FROM s_zstate;" COMMAND("integrity-check"), "1");
  compare_with_table(released, key);
  expect(released,
         "UPDATE docs SET title = 'hazel' WHERE n = 99;" COMMAND("optimize")
             COMMAND("integrity-check"),
         "");

  db = db_open(path, "");
  run(db, "PRAGMA synchronous = OFF; UPDATE docs SET title = 'hazel' WHERE n = 97; %s", upgrade);
  expect(db, "SELECT format, waiting FROM zindexes;" COMMAND("integrity-check"), "2 0");
  compare_with_table(db, key);
  const char *bytes = ask(db, "SELECT bytes FROM zindexes");
  expect(db, COMMAND("rebuild") "SELECT bytes FROM zindexes", bytes); // nothing of format 1 is left
  expect_error(released, "SELECT * FROM s('walnut')", SQLITE_CORRUPT_VTAB, "a later zfunc");
  run(released, "UPDATE docs SET title = 'almond' WHERE n = 96");
  compare_with_table(db, key);
  run(released, COMMAND("rebuild"));
  compare_with_table(db, key);
  sqlite3_close(released);
  sqlite3_close(db);
}

int main(void) {
  static const char *const KEYS[] = {"INTEGER PRIMARY KEY", "TEXT PRIMARY KEY",
                                     "BIGINT PRIMARY KEY", ""};
  static const char *const UPGRADES[] = {COMMAND("optimize"), COMMAND("rebuild"),
                                         "UPDATE docs SET body = body || ' x'"};
  require(getenv("ZFUNC_RELEASED") != NULL, "ZFUNC_RELEASED");
  for (size_t i = 0; i < COUNT(KEYS); i++) {
    test_searching(KEYS[i]);
    for (size_t way = 0; way < COUNT(UPGRADES); way++)
      test_upgrade(KEYS[i], UPGRADES[way]);
  }
  return check_summary("released");
}
