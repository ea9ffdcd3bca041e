// SQLite's session extension carries a table's changes to a copy, whose own index follows them.
#define SQLITE_ENABLE_SESSION

#include "index/sql.h"

#define CHECK "INSERT INTO s(s) VALUES ('integrity-check')"

static sqlite3 *open_new(const char *key_type) {
  sqlite3 *db = db_open(":memory:", "");
  create_docs(db, key_type, 1500, 50);
  run(db, "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  return db;
}

static int is_not_the_index(void *unused, const char *table) {
  (void)unused;
  return strncmp(table, "s_z", strlen("s_z")) != 0;
}

static int refuse_conflict(void *unused, int conflict, sqlite3_changeset_iter *change) {
  (void)unused;
  (void)conflict;
  (void)change;
  return SQLITE_CHANGESET_ABORT;
}

typedef enum { FILTER_ON_RECORDING, FILTER_ON_APPLYING, FILTER_NOWHERE, FILTER_PLACES } FilterPlace;

// With `manual` and an integer key, the index writes to no table that a session records.
static void test_changeset(const char *key_type, FilterPlace place) {
  sqlite3 *from = open_new(key_type);
  sqlite3 *to = open_new(key_type);
  run(from, place == FILTER_NOWHERE ? "INSERT INTO s(s) VALUES ('manual')" : "");
  sqlite3_session *session = NULL;
  require(sqlite3session_create(from, "main", &session) == SQLITE_OK, "a session");
  if (place == FILTER_ON_RECORDING)
    sqlite3session_table_filter(session, is_not_the_index, NULL);
  sqlite3session_attach(session, NULL);
  run(from,
      "UPDATE docs SET title = 'walnut' WHERE id - 300 > 0; DELETE FROM docs WHERE id %% 10 = 0;"
      "INSERT INTO docs VALUES (5000, 'hazel', NULL)");
  int size = 0;
  void *changes = NULL;
  require(sqlite3session_changeset(session, &size, &changes) == SQLITE_OK, "a changeset");
  sqlite3session_delete(session);
  check(sqlite3changeset_apply(to, size, changes,
                               place == FILTER_ON_APPLYING ? is_not_the_index : NULL,
                               refuse_conflict, NULL) == SQLITE_OK,
        "%s", sqlite3_errmsg(to));
  sqlite3_free(changes);
  expect(to,
         "SELECT waiting, (SELECT count(*) FROM s('walnut')), key FROM zindexes, s('hazel');" CHECK,
         "0 1080 5000");
  expect(from, CHECK, "");
  check(sqlite3_close(from) == SQLITE_OK && sqlite3_close(to) == SQLITE_OK, "a statement is left");
}

int main(void) {
  for (FilterPlace place = 0; place < FILTER_PLACES; place++) {
    test_changeset("INTEGER", place);
    if (place != FILTER_NOWHERE)
      test_changeset("TEXT", place);
  }
  return check_summary("changesets");
}
