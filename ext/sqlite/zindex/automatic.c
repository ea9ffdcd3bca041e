// Most calls of random() only count down. An index is asked once in a transaction, and again when
// as many calls have passed as it had room for changes.
#include "sqlite/zindex/automatic.h"

#include "sqlite/results.h"
#include "sqlite/zindex/cursor.h"
#include "sqlite/zindex/storing.h"

typedef struct {
  char *database;
  bool is_listed; // only once it is written to, as reading another would lock that
  NameList indexes;
  int64_t schema_version; // when they were listed
  uint32_t data_version;  // when they were last asked
  int64_t room;           // how many calls may pass before they are asked again
} WatchedDatabase;

struct Watcher {
  size_t holders;
  sqlite3 *db;
  const Kernel *kernel;
  bool is_at_work;
  int failure;                  // of that work, if the caller must hear of it
  uint32_t calls_until_looking; // for new databases and indexes
  uint32_t calls_between_looks;
  LIST_OF(WatchedDatabase) databases;
};

enum { FIRST_LOOKS_APART = 32, LOOKS_APART_MAX = 512, CHANGES_WAITING_MAX = 32 };

Watcher *watcher_new(sqlite3 *db, const Kernel *kernel) {
  Watcher *watcher = sqlite3_malloc64(sizeof *watcher);
  if (watcher)
    *watcher = (Watcher){.holders = 1, .db = db, .kernel = kernel};
  return watcher;
}

static void forget_databases(Watcher *watcher) {
  for (; watcher->databases.count > 0; watcher->databases.count--) {
    WatchedDatabase *last = &watcher->databases.at[watcher->databases.count - 1];
    host_free(last->database);
    name_list_free(&last->indexes);
  }
}

void watcher_release(void *held) {
  Watcher *watcher = held;
  if (--watcher->holders > 0)
    return;
  forget_databases(watcher);
  host_free(watcher->databases.at);
  host_free(watcher);
}

const Kernel *watcher_kernel(const Watcher *watcher) {
  return watcher->kernel;
}

void watcher_look_again(Watcher *watcher) {
  watcher->calls_until_looking = watcher->calls_between_looks = 0;
}

// A search indexes what waits in memory, so that should be a few thousand words at most. Format 1
// is stored anew as a whole, which a few changes are not worth.
static int64_t changes_worth_storing(const State *state) {
  enum { WORDS_WAITING = 1500, OF_UNKNOWN_ROWS = 4, FOR_UPGRADE = 256 };
  Totals totals = {0};
  for (size_t i = 0; i < state->manifest.count; i++)
    totals = totals_plus(totals, state->manifest.segments[i].live);
  if (state->format < INDEX_FORMAT || !totals.all_words)
    return state->format < INDEX_FORMAT ? FOR_UPGRADE : OF_UNKNOWN_ROWS;
  const uint64_t rows = WORDS_WAITING * totals.rows / totals.all_words + 1;
  return rows < CHANGES_WAITING_MAX ? (int64_t)rows : CHANGES_WAITING_MAX;
}

// How many more changes may be logged before they are due to be stored, which may be none.
static int64_t room_for_changes(IndexTable *table, int64_t coming) {
  Index *index = &table->index;
  State state;
  const int64_t logged = changes_logged(&index->sql);
  if (!state_read(&index->sql, &index->source.layout, &state))
    return CHANGES_WAITING_MAX;
  const int64_t room = changes_worth_storing(&state) - coming - (logged > 0 ? logged : 0);
  // An index that cannot be stored must not cost each commit a new try, until someone mends it.
  if (logged < table->failed_at || state.checksum != table->failed_state)
    table->failed_at = 0;
  table->failed_state = state.checksum;
  const bool waits = room <= 0 && ((table->failed_at && logged / 2 < table->failed_at) ||
                                   is_set_manual(&index->sql));
  return waits ? CHANGES_WAITING_MAX : room;
}

// Writing to the table is the only way to join a transaction. It is written nothing, as many times
// as changes() says, which then says the same.
static void enlist(Sql *sql, IndexTable *table) {
  sqlite3_stmt *statement =
      sql_prepare(sql, WITH_TIMES "INSERT INTO {db}.{name}({name}) SELECT NULL FROM times");
  sql_bind(statement, 1, sqlite3_changes(sql->db));
  table->is_enlisting = true;
  sql_step_to_end(sql, statement);
  table->is_enlisting = false;
  table->stores_at_commit = sql_has_written(sql, statement);
  sqlite3_finalize(statement);
}

static int ignore_failure(Sql *sql) {
  char *message = NULL;
  const int rc = sql_take_failure(sql, &message);
  sqlite3_free(message);
  return rc;
}

// The user's write goes on, unless SQLite may have rolled its transaction back under it.
static void settle_failure(Watcher *watcher, Sql *sql) {
  const int rc = ignore_failure(sql);
  const int code = rc & 0xFF;
  if (code == SQLITE_NOMEM || code == SQLITE_INTERRUPT || code == SQLITE_IOERR ||
      code == SQLITE_FULL)
    watcher->failure = rc;
}

static int64_t ask_index(Watcher *watcher, Sql *sql) {
  const BorrowedIndex borrowed = borrow_index(sql);
  IndexTable *table = borrowed.table;
  int64_t room = CHANGES_WAITING_MAX;
  if (table && !table->stores_at_commit && index_enter(&table->index)) {
    room = room_for_changes(table, 1);
    settle_failure(watcher, &table->index.sql);
    index_table_leave(table);
  }
  if (room <= 0 && !watcher->failure)
    enlist(sql, table);
  sqlite3_finalize(borrowed.statement);
  settle_failure(watcher, sql);
  return room > 0 ? room : CHANGES_WAITING_MAX;
}

static void ask_indexes(Watcher *watcher, WatchedDatabase *watched) {
  Sql sql = {.db = watcher->db,
             .host = host_of(watcher->db, watcher->kernel),
             .database = watched->database};
  sqlite3_stmt *pragma = sql_prepare(&sql, "PRAGMA {db}.schema_version");
  const int64_t version = sql_number(&sql, pragma);
  sqlite3_finalize(pragma);
  if (!watched->is_listed || version != watched->schema_version) {
    name_list_free(&watched->indexes);
    list_indexes(&sql, &watched->indexes);
  }
  watched->is_listed = host_ok(&sql.host);
  watched->schema_version = version;
  settle_failure(watcher, &sql);
  watched->room = LOOKS_APART_MAX;
  for (size_t i = 0; i < watched->indexes.count && !watcher->failure; i++) {
    sql.name = watched->indexes.at[i];
    const int64_t room = ask_index(watcher, &sql);
    watched->room = room < watched->room ? room : watched->room;
  }
}

static void look_for_databases(Watcher *watcher) {
  Sql sql = {.db = watcher->db, .host = host_of(watcher->db, watcher->kernel)};
  NameList names = {0};
  forget_databases(watcher);
  list_databases(&sql, &names);
  for (size_t i = 0; i < names.count && LIST_EXTEND(&sql.host, &watcher->databases, 1); i++) {
    watcher->databases.at[i] = (WatchedDatabase){.database = names.at[i]};
    names.at[i] = NULL;
  }
  name_list_free(&names);
  settle_failure(watcher, &sql);
  watcher->calls_between_looks = (uint32_t)smaller(
      larger(2 * (size_t)watcher->calls_between_looks, FIRST_LOOKS_APART), LOOKS_APART_MAX);
  watcher->calls_until_looking = watcher->calls_between_looks;
}

// Then the connection writes to one that it has attached since.
static bool writes_to_none(const Watcher *watcher) {
  for (size_t i = 0; i < watcher->databases.count; i++) {
    if (may_be_writing(watcher->db, watcher->databases.at[i].database))
      return false;
  }
  return watcher->databases.count > 0;
}

static void watch_write(Watcher *watcher) {
  sqlite3 *db = watcher->db;
  if (watcher->calls_until_looking == 0 || writes_to_none(watcher))
    look_for_databases(watcher);
  watcher->calls_until_looking--;
  for (size_t i = 0; i < watcher->databases.count && !watcher->failure; i++) {
    WatchedDatabase *watched = &watcher->databases.at[i];
    if (!may_be_writing(db, watched->database))
      continue;
    const uint32_t version = data_version(db, watched->database);
    if ((--watched->room > 0 && version == watched->data_version) || !is_in_write_statement(db))
      continue;
    watched->data_version = version;
    ask_indexes(watcher, watched);
  }
}

// As SQLite's own, it never gives the one number whose abs() overflows.
static void watchful_random(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argv;
  Watcher *watcher = sqlite3_user_data(context);
  if (argc) {
    sqlite3_result_error(context, "wrong number of arguments to function random()", -1);
    return;
  }
  if (!watcher->is_at_work && may_be_writing(watcher->db, NULL)) {
    watcher->is_at_work = true;
    watcher->failure = SQLITE_OK;
    watch_write(watcher);
    watcher->is_at_work = false;
    if (watcher->failure) {
      watcher_look_again(watcher);
      result_failure(context, watcher->failure, NULL);
      return;
    }
  }
  int64_t number = 0;
  sqlite3_randomness(sizeof number, &number);
  sqlite3_result_int64(context, number < 0 ? -(number & INT64_MAX) : number);
}

// With any number of arguments, it replaces neither SQLite's function nor one of the application's,
// and can be added while a statement runs.
int register_random(sqlite3 *db, Watcher *watcher) {
  if (!watcher)
    return sqlite3_create_function(db, "random", -1, SQLITE_UTF8, NULL, NULL, NULL, NULL);
  watcher->holders++;
  return sqlite3_create_function_v2(db, "random", -1, SQLITE_UTF8 | SQLITE_INNOCUOUS, watcher,
                                    watchful_random, NULL, NULL, watcher_release);
}

int zindex_begin(sqlite3_vtab *base) {
  (void)base;
  return SQLITE_OK;
}

int zindex_commit(sqlite3_vtab *base) {
  ((IndexTable *)base)->stores_at_commit = false;
  return SQLITE_OK;
}

// What was due is due again, though the database's version has not changed.
int zindex_rollback(sqlite3_vtab *base) {
  watcher_look_again(((IndexTable *)base)->watcher);
  return zindex_commit(base);
}

// After other failures SQLite may have rolled the transaction back, so the commit must fail too.
static bool is_only_ours(const Sql *sql) {
  const int code = sql->code & 0xFF;
  return sql->host.status == STATUS_DAMAGED || sql->host.status == STATUS_TOO_BIG ||
         (sql->host.status == STATUS_REFUSED &&
          (sql->code == SQLITE_CORRUPT_VTAB || code == SQLITE_ERROR || code == SQLITE_AUTH ||
           code == SQLITE_TOOBIG));
}

int zindex_sync(sqlite3_vtab *base) {
  IndexTable *table = (IndexTable *)base;
  Sql *sql = &table->index.sql;
  if (!table->stores_at_commit || !index_enter(&table->index))
    return SQLITE_OK;
  const sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(sql->db);
  const int changes = sqlite3_changes(sql->db);
  if (room_for_changes(table, 0) <= 0)
    store_changes(&table->index, false);
  if (is_only_ours(sql)) {
    ignore_failure(sql);
    table->failed_at = changes_logged(sql);
  }
  if (sqlite3_changes(sql->db) != changes && !is_about_to_set_changes(sql))
    state_rewrite(sql, changes);
  if (is_only_ours(sql))
    ignore_failure(sql);
  sqlite3_set_last_insert_rowid(sql->db, last_rowid);
  return index_table_leave(table);
}
