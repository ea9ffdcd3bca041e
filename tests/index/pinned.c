// The databases that pinned.sql wrote with each format. Every later version must search them, find
// that they have the words of their rows, and go on with them. The order of rows may change, and is
// not asked for.
#include "index/sql.h"

static void expect_keys(sqlite3 *db, const char *search, const char *keys) {
  char *sql = sqlite3_mprintf("SELECT key FROM %s WHERE missing = 0 ORDER BY key", search);
  expect(db, sql, keys);
  sqlite3_free(sql);
}

static void search_all(sqlite3 *db) {
  static const char *const SEARCHES[][2] = {
      {"a('kettle email 5550199')", "-7"},
      {"a('creme mueller 0.5')", "2"},
      {"a('dw-745x torque 1250.50')", "3"},
      {"a('厨房 도서관 ต้มน้ำ')", "5"},
      {"a('handschuhe лампами')", "5000000000"},
      {"a('shelf 70349')", "349"},
      {"a('70101')", ""},
      {"a('wallnut')", "100"},
      {"a('hazel')", "102"},
      {"b('\"copper kettles\"')", "k-7"},
      {"b('walnut')", "k6"},
      {"b('hazel müller')", "k7"},
      {"c('drill')", "3"},
      {"c('walnut')", "6"},
      {"c('hazel')", "2"},
      {"c('brulee')", ""},
  };
  for (size_t i = 0; i < COUNT(SEARCHES); i++)
    expect_keys(db, SEARCHES[i][0], SEARCHES[i][1]);
  expect(db, "SELECT count(*) FROM a('shelf')", "247");
}

static void command_all(sqlite3 *db, const char *command) {
  check(attempt(db,
                "INSERT INTO a(a) VALUES (%Q); INSERT INTO b(b) VALUES (%Q); INSERT INTO c(c) "
                "VALUES (%Q)",
                command, command, command) == SQLITE_OK,
        "%s: %s", command, sqlite3_errmsg(db));
}

static void search_read_only(Bytes pinned, int format) {
  const char *path = fresh_file();
  write_file(path, pinned);
  sqlite3 *db = NULL;
  sqlite3_open_v2(path, &db, SQLITE_OPEN_READONLY, NULL);
  sqlite3_enable_load_extension(db, 1);
  require(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK, "a load");
  search_all(db);
  expect(db, "SELECT name, source, waiting, problem FROM zindexes ORDER BY name",
         "a by_integer 1 NULL b by_text 2 NULL c by_rowid 1 NULL");
  expect(db, "SELECT DISTINCT format FROM zindexes", format == 1 ? "1" : "2");
  sqlite3_close(db);
}

static void go_on_with(const char *name, int format) {
  const Bytes pinned = read_file(name);
  search_read_only(pinned, format);
  for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
    const char *path = fresh_file();
    write_file(path, pinned);
    sqlite3 *db = db_open(path, KERNEL_NAMES[kernel]);
    if (!db)
      continue;
    search_all(db);
    command_all(db, "integrity-check");
    run(db, "PRAGMA synchronous = OFF; UPDATE by_integer SET body = 'pecan' WHERE id = 200;"
            "INSERT INTO by_text VALUES ('k8', 'pecan', NULL)");
    command_all(db, "optimize");
    command_all(db, "integrity-check");
    search_all(db);
    expect(db, "SELECT a.key, b.key FROM a('pecan'), b('pecan')", "200 k8");
    expect(db, "SELECT format FROM zindexes", "2 2 2");
    sqlite3_close(db);
  }
  free(pinned.data);
}

int main(void) {
  go_on_with("tests/index/format-1.db", 1);
  go_on_with("tests/index/format-2.db", 2);
  return check_summary("pinned");
}
