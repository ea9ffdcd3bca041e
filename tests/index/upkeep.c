// What applications and their tools do to a database with an index, beyond writing rows.
#include "index/sql.h"

#include <pthread.h>

#define OPTIMIZE "INSERT INTO s(s) VALUES ('optimize')"
#define REBUILD "INSERT INTO s(s) VALUES ('rebuild')"
#define CHECK "INSERT INTO s(s) VALUES ('integrity-check')"

static const char *path;

static sqlite3 *open_new(const char *key_type, int rows) {
  path = fresh_file();
  sqlite3 *db = db_open(path, "");
  sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
  run(db, "PRAGMA trusted_schema = OFF; PRAGMA synchronous = OFF");
  create_docs(db, key_type, rows, 50);
  run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  return db;
}

static void close_all(sqlite3 *db, sqlite3 *other) {
  check(sqlite3_close(db) == SQLITE_OK && sqlite3_close(other) == SQLITE_OK, "a statement is left");
}

static void test_defensive(void) {
  sqlite3 *db = open_new("TEXT", 20);
  sqlite3 *other = db_open(path, "");
  sqlite3_db_config(other, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
  expect_error(other, "DELETE FROM s_zblocks", SQLITE_ERROR, "may not be modified");
  expect_error(other, "DELETE FROM s_zstate", SQLITE_ERROR, "may not be modified");
  run(other, "ALTER TABLE s RENAME TO t; UPDATE docs SET body = 'walnut' WHERE id = 7");
  expect(db, "SELECT key FROM t('walnut')", "7");
  run(db, "DROP TABLE t");
  expect(other, "SELECT name FROM sqlite_master WHERE sql IS NOT NULL", "docs");
  close_all(db, other);
}

static void test_searches_never_write(void) {
  sqlite3 *db = open_new("INTEGER", 20);
  run(db, "UPDATE docs SET body = 'walnut' WHERE id IN (3, 4)");
  const Bytes before = read_file(path);
  const int changes = sqlite3_total_changes(db);
  sqlite3 *reader = NULL;
  sqlite3_open_v2(path, &reader, SQLITE_OPEN_READONLY, NULL);
  sqlite3_enable_load_extension(reader, 1);
  require(sqlite3_load_extension(reader, library_path(), NULL, NULL) == SQLITE_OK, "a load");
  expect(reader, "SELECT key FROM s('walnut') ORDER BY key", "3 4");
  expect_error(reader, OPTIMIZE, SQLITE_READONLY, "readonly");
  expect(db, "SELECT count(*), changes() FROM s('walnut')", "2 2");
  const Bytes after = read_file(path);
  check(bytes_equal(before, after) && sqlite3_total_changes(db) == changes, "a search writes");
  sqlite3 *writer = db_open_plain(path);
  expect(writer, "BEGIN EXCLUSIVE; COMMIT", ""); // no search has kept a lock
  run(db, OPTIMIZE);
  const int optimized = sqlite3_total_changes(db);
  run(db, OPTIMIZE);
  check(sqlite3_total_changes(db) <= optimized + 1, "optimize writes with nothing to do");
  close_all(db, reader);
  sqlite3_close(writer);
  free(before.data);
  free(after.data);
}

static void test_unseen_writes(void) {
  sqlite3 *db = open_new("INTEGER", 20);
  sqlite3_blob *blob = NULL;
  require(sqlite3_blob_open(db, "main", "docs", "body", 5, 1, &blob) == SQLITE_OK, "a blob");
  sqlite3_blob_write(blob, "troop", 5, 0);
  sqlite3_blob_close(blob);
  expect_error(db, CHECK, SQLITE_CORRUPT_VTAB, "has missed a change");
  expect(db, REBUILD "; SELECT key FROM s('troop', 1)", "5");
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
  run(db, "INSERT INTO docs VALUES (99, NULL, 'walnut')");
  expect_error(db, CHECK, SQLITE_CORRUPT_VTAB, "has missed a change");
  expect(db, REBUILD ";" CHECK "; SELECT key FROM s('walnut')", "99");
  close_all(db, NULL);
}

// As SQLite's manual has it, and as some tools do, which get the old table's pages again.
static void test_migration(const char *key_type, bool through_copy, const char *body) {
  sqlite3 *db = open_new(key_type, 20);
  sqlite3 *tool = db_open_plain(path);
  expect(db, "SELECT key FROM s('7', 1)", "7");
  const char *triggers = ask(tool, "SELECT sql || ';' FROM sqlite_master WHERE type = 'trigger'");
  if (through_copy)
    run(tool,
        "CREATE TABLE copy AS SELECT * FROM docs; DROP TABLE docs;"
        "CREATE TABLE docs(id %s PRIMARY KEY, title, body, more);"
        "INSERT INTO docs SELECT id, title, %s, 0 FROM copy; DROP TABLE copy; %s",
        key_type, body, triggers);
  else
    run(tool,
        "CREATE TABLE fresh(id %s PRIMARY KEY, title, body, more);"
        "INSERT INTO fresh SELECT id, title, %s, 0 FROM docs; DROP TABLE docs;"
        "ALTER TABLE fresh RENAME TO docs; %s",
        key_type, body, triggers);
  if (strcmp(body, "body") != 0) {
    expect_error(db, "SELECT key FROM s('walnut')", SQLITE_CORRUPT_VTAB, "was made anew; run");
    run(db, REBUILD);
  }
  run(tool, "UPDATE docs SET title = 'hazel' WHERE id = 3");
  expect(db, "SELECT key FROM s('hazel 7') ORDER BY key", "3 7");
  expect(db, OPTIMIZE ";" CHECK, "");
  close_all(db, tool);
}

// A dump writes the tables, their rows without rowids, and then the triggers.
static void copy_as_dump(sqlite3 *from, sqlite3 *to) {
  static const char *const TABLES[][2] = {{"docs", "quote(id), quote(title), quote(body)"},
                                          {"s_zstate", "format, quote(segments), place"},
                                          {"s_zblocks", "number, quote(block)"},
                                          {"s_zchanges", "id, stamp, gone"},
                                          {"s_zkeys", "id, quote(key)"}};
  for (size_t i = 0; i < COUNT(TABLES); i++) {
    const char *name = TABLES[i][0];
    const char *table = ask(from, "SELECT sql FROM sqlite_master WHERE name = %Q", name);
    if (*table)
      run(to, "%s; %s", table,
          ask(from,
              "SELECT rtrim(printf('INSERT INTO %s VALUES (%%s,%%s,%%s', %s), ',') || ');' FROM %s",
              name, TABLES[i][1], name));
  }
  run(to, "%s", ask(from, "SELECT sql || ';' FROM sqlite_master WHERE type = 'trigger'"));
}

// The shell's .clone leaves out the virtual table itself, and .dump writes it into the schema.
static void test_copy(const char *key_type, bool is_clone) {
  sqlite3 *db = open_new(key_type, 20);
  run(db, "DELETE FROM docs WHERE id = 2; UPDATE docs SET body = 'walnut' WHERE id = 7");
  sqlite3 *copy = db_open(":memory:", "");
  copy_as_dump(db, copy);
  const char *create = ask(db, "SELECT sql FROM sqlite_master WHERE name = 's'");
  if (is_clone)
    run(copy, "%s", create);
  else
    run(copy,
        "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES ('table', 's', 's', 0, %Q);"
        "PRAGMA writable_schema = OFF; PRAGMA schema_version = 99; VACUUM",
        create);
  expect(copy, "SELECT id FROM s('walnut 9') JOIN docs ON id = key ORDER BY id", "7 9");
  expect(copy, CHECK, "");
  close_all(db, copy);
}

// The statements of docs/limits.md.
static void test_way_out(void) {
  close_all(open_new("TEXT", 20), NULL);
  sqlite3 *db = db_open_plain(path);
  expect_error(db, "DROP TABLE s", SQLITE_ERROR, "no such module: zindex");
  run(db, "DROP TRIGGER s_zinsert; DROP TRIGGER s_zupdate; DROP TRIGGER s_zdelete;"
          "DROP TABLE s_zstate; DROP TABLE s_zblocks; DROP TABLE s_zchanges; DROP TABLE IF EXISTS "
          "s_zkeys;"
          "PRAGMA writable_schema = ON; DELETE FROM sqlite_master WHERE name = 's';"
          "PRAGMA writable_schema = OFF; VACUUM");
  expect(db, "SELECT name FROM sqlite_master WHERE sql IS NOT NULL; PRAGMA integrity_check",
         "docs ok");
  close_all(db, NULL);
}

static void test_dropped_column(void) {
  sqlite3 *db = open_new("INTEGER", 20);
  expect_error(db, "ALTER TABLE docs DROP COLUMN body", SQLITE_ERROR, "s_zupdate");
  expect(db, "ALTER TABLE docs ADD more; ALTER TABLE docs DROP more; SELECT key FROM s('7', 1)",
         "7");
  close_all(db, NULL);
}

// Each of these fails halfway, and SQLite must undo the first half.
static void test_failures_in_transaction(void) {
  sqlite3 *db = open_new("TEXT", 20);
  run(db, "CREATE TABLE sums(n, total); INSERT INTO sums(n) VALUES (1), (1 << 63); ALTER TABLE "
          "sums ADD size AS (abs(n))");
  const char *names = "SELECT count(*), sum(length(sql)) FROM sqlite_master";
  const char *before = ask(db, "%s", names);
  run(db, "BEGIN; UPDATE docs SET body = 'walnut' WHERE id = 7");
  expect_error(db, "CREATE VIRTUAL TABLE t USING zindex(sums, size)", SQLITE_ERROR,
               "integer overflow");
  sqlite3_stmt *reading = db_prepare(db, "SELECT * FROM docs");
  sqlite3_step(reading);
  expect_error(db, "DROP TABLE s", SQLITE_LOCKED, "locked");
  sqlite3_finalize(reading);
  run(db, "UPDATE docs SET body = 'walnut' WHERE id = 8; COMMIT");
  expect(db, names, before);
  expect(db, "SELECT key FROM s('walnut') ORDER BY key", "7 8");
  close_all(db, NULL);
}

static int count_rest(sqlite3_stmt *search) {
  int count = 0;
  int rc = SQLITE_OK;
  while ((rc = sqlite3_step(search)) == SQLITE_ROW)
    count += sqlite3_column_type(search, 0) != SQLITE_NULL;
  sqlite3_finalize(search);
  return rc == SQLITE_DONE ? count : -1;
}

static void test_wal_readers(const char *key_type) {
  sqlite3 *db = open_new(key_type, 1500);
  run(db, "PRAGMA journal_mode = WAL");
  sqlite3 *reader = db_open(path, "");
  sqlite3_stmt *search = db_prepare(reader, "SELECT key, found FROM s('group')");
  sqlite3_step(search);
  run(db, "BEGIN; DELETE FROM docs WHERE id %% 3 > 0;" OPTIMIZE);
  expect(reader, "SELECT count(*) FROM s('number')", "1500");
  run(db, "COMMIT; BEGIN;" REBUILD);
  check(count_rest(search) == 1499, "a search loses its snapshot");
  expect(reader, "SELECT count(*) FROM s('number')", "500");
  run(db, "COMMIT");
  expect(reader, "SELECT count(*) FROM s('number')", "500");
  close_all(db, reader);
}

// With rows enough for several batches, between which the stored blocks are replaced.
static void test_commands_during_search(const char *key_type) {
  sqlite3 *db = open_new(key_type, 1500);
  sqlite3_stmt *search = db_prepare(db, "SELECT key, found FROM s('group')");
  run(db, "UPDATE docs SET title = 'walnut' WHERE id %% 2 = 0");
  for (int row = 0; row < 900; row++) {
    sqlite3_step(search);
    if (row == 10 || row == 700)
      run(db, row == 10 ? OPTIMIZE : REBUILD);
  }
  run(db, "ALTER TABLE docs RENAME TO papers; DROP TRIGGER s_zupdate");
  expect_error(db, "SELECT * FROM s('group')", SQLITE_ERROR, "no such table: docs");
  const int rest = count_rest(search);
  check(rest == 600 || rest == -1, "%d rows after a change of the schema", rest);
  close_all(db, NULL);
}

// Each write commits, so its merges erase the segments that the search began with.
static void test_writes_during_search(const char *key_type, const char *write) {
  sqlite3 *db = open_new(key_type, 600);
  run(db, "PRAGMA journal_mode = WAL");
  sqlite3_stmt *search = db_prepare(db, "SELECT key, found, total FROM s('group')");
  int rows = 0;
  int sum = 0;
  for (; rows <= 600 && sqlite3_step(search) == SQLITE_ROW; rows++) {
    sum += sqlite3_column_int(search, 0);
    check(sqlite3_column_bytes(search, 1) > 0 && sqlite3_column_int(search, 2) == 600,
          "row %d has lost its columns", rows);
    run(db, "%s WHERE id = %d", write, sqlite3_column_int(search, 0));
  }
  check(sqlite3_finalize(search) == SQLITE_OK && rows == 600 && sum == 600 * 601 / 2,
        "%d rows are listed during %s", rows, write);
  expect(db, "SELECT waiting < 100 FROM zindexes;" CHECK, "1");
  close_all(db, NULL);
}

// A stranger's database may have triggers anywhere.
static void test_triggers_on_own_tables(void) {
  static const char *const BODIES[] = {"SELECT * FROM s('group')", OPTIMIZE};
  for (size_t i = 0; i < COUNT(BODIES); i++) {
    sqlite3 *db = open_new("INTEGER", 20);
    run(db,
        "CREATE TRIGGER again AFTER DELETE ON s_zchanges BEGIN %s; END; DELETE FROM docs WHERE id "
        "= 1",
        BODIES[i]);
    expect_error(db, OPTIMIZE, SQLITE_ERROR, "is used by a trigger on one of its own tables");
    expect(db, "SELECT count(*) FROM s('group')", "19");
    close_all(db, NULL);
  }
}

static void *use_all(void *db) {
  run(db, "UPDATE docs SET body = printf('%%.200c', 'x') || id WHERE id < 50;" OPTIMIZE ";" REBUILD
          ";" CHECK);
  expect(db, "SELECT count(found), count(corrected) FROM s('nubmer \"group 103\" -x 水壶', 3)",
         "3 3");
  return NULL;
}

static void test_small_stack(void) {
  sqlite3 *db = open_new("TEXT", 300);
  pthread_attr_t small;
  pthread_t thread;
  pthread_attr_init(&small);
  pthread_attr_setstacksize(&small, (size_t)128 * 1024);
  require(pthread_create(&thread, &small, use_all, db) == 0, "a thread");
  pthread_join(thread, NULL);
  pthread_attr_destroy(&small);
  close_all(db, NULL);
}

int main(void) {
  static const char *const KEY_TYPES[] = {"INTEGER", "INT"};
  test_defensive();
  test_searches_never_write();
  test_unseen_writes();
  test_way_out();
  if (sqlite3_libversion_number() >= 3035000)
    test_dropped_column();
  test_failures_in_transaction();
  test_triggers_on_own_tables();
  test_small_stack();
  for (size_t i = 0; i < COUNT(KEY_TYPES); i++) {
    for (int way = 0; way < 2; way++) {
      test_migration(KEY_TYPES[i], way, "body");
      test_migration(KEY_TYPES[i], way, "replace(body, 'group', 'walnut')");
      test_copy(KEY_TYPES[i], way);
    }
    test_wal_readers(KEY_TYPES[i]);
    test_commands_during_search(KEY_TYPES[i]);
    test_writes_during_search(KEY_TYPES[i], "UPDATE docs SET title = 'group group'");
    test_writes_during_search(KEY_TYPES[i], "DELETE FROM docs");
  }
  return check_summary("upkeep");
}
