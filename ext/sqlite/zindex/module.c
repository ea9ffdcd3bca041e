// The life of the virtual table, and its commands. cursor.c has its searches.
#include "sqlite/zindex/module.h"

#include "sqlite/arguments.h"
#include "sqlite/zindex/automatic.h"
#include "sqlite/zindex/commands.h"
#include "sqlite/zindex/cursor.h"
#include "sqlite/zindex/plan.h"
#include "sqlite/zindex/schema.h"
#include "sqlite/zindex/storing.h"
#include "sqlite/zindex/synonym_table.h"

static int zindex_disconnect(sqlite3_vtab *base) {
  index_close(&((IndexTable *)base)->index);
  sqlite3_free(base->zErrMsg); // SQLite does not take that of a failed DROP
  sqlite3_free(base);
  return SQLITE_OK;
}

static void check_index_name(Sql *sql, const char *name) {
  static const char *const COLUMNS[] = {"key", "score", "missing", "found", "corrected", "z_top"};
  for (size_t i = 0; i < COUNT_OF(COLUMNS); i++) {
    if (sqlite3_stricmp(name, COLUMNS[i]) == 0)
      sql_refuse_with(
          sql, SQLITE_ERROR,
          sqlite3_mprintf("zindex: an index cannot be named %s, as one of its columns is", name));
  }
}

// A string argument needs the type BLOB, or SQLite turns '007' into 7. An index may have the name
// of one of the last two columns, which then gives way.
static void declare_columns(Sql *sql) {
#define FIRST_COLUMNS                                                                              \
  "CREATE TABLE x(key BLOB, score REAL, missing INTEGER, found TEXT, corrected TEXT,"              \
  " {name} BLOB HIDDEN, z_top HIDDEN, "
  if (!host_ok(&sql->host))
    return;
  char *columns = sql_expand(sql, sqlite3_stricmp(sql->name, "total") == 0 ? FIRST_COLUMNS
                                      "z_options HIDDEN, z_total INTEGER HIDDEN)"
                                  : sqlite3_stricmp(sql->name, "z_options") == 0
                                      ? FIRST_COLUMNS "z_z_options HIDDEN, total INTEGER HIDDEN)"
                                      : FIRST_COLUMNS "z_options HIDDEN, total INTEGER HIDDEN)");
  int rc = columns ? sqlite3_declare_vtab(sql->db, columns) : SQLITE_OK;
  if (columns && rc == SQLITE_OK)
    rc = sqlite3_vtab_config(sql->db, SQLITE_VTAB_INNOCUOUS);
  if (rc != SQLITE_OK)
    sql_refuse_with(sql, rc, sqlite3_mprintf("%s", sqlite3_errmsg(sql->db)));
  host_free(columns);
}

static int start_table(sqlite3 *db, Watcher *watcher, int argc, const char *const *argv,
                       sqlite3_vtab **started, char **error, bool creates) {
  const Kernel *kernel = watcher_kernel(watcher);
  Host host = host_of(db, kernel);
  IndexTable *table = host_zeroed(&host, 1, sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  Index *index = &table->index;
  table->watcher = watcher;
  index_open(index, db, kernel, argc, argv);
  check_index_name(&index->sql, argv[2]);
  declare_columns(&index->sql);
  if (creates && host_ok(&index->sql.host) &&
      content_table_look_up(&index->sql, &index->declared.names) &&
      rows_have_keys(&index->sql, SQLITE_ERROR)) {
    const sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(db);
    present_synonyms(index);
    store_anew(index);
    watcher_look_again(watcher);
    sqlite3_set_last_insert_rowid(db, last_rowid);
  }
  const int rc = index_leave(index, error);
  if (rc == SQLITE_OK)
    *started = &table->base;
  else
    zindex_disconnect(&table->base);
  return rc;
}

static int zindex_create(sqlite3 *db, void *watcher, int argc, const char *const *argv,
                         sqlite3_vtab **created, char **error) {
  return start_table(db, watcher, argc, argv, created, error, true);
}

static int zindex_connect(sqlite3 *db, void *watcher, int argc, const char *const *argv,
                          sqlite3_vtab **connected, char **error) {
  return start_table(db, watcher, argc, argv, connected, error, false);
}

static int zindex_destroy(sqlite3_vtab *base) {
  IndexTable *table = (IndexTable *)base;
  int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  schema_remove(&table->index.sql);
  watcher_look_again(table->watcher);
  rc = index_table_leave(table);
  return rc == SQLITE_OK ? zindex_disconnect(base) : rc;
}

static int zindex_rename(sqlite3_vtab *base, const char *name) {
  IndexTable *table = (IndexTable *)base;
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  index_forget(&table->index);
  check_index_name(&table->index.sql, name);
  schema_rename(&table->index.sql, &table->index.declared.names, name);
  watcher_look_again(table->watcher);
  return index_table_leave(table);
}

static int zindex_update(sqlite3_vtab *base, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
  enum { FIRST_VALUE = 2 }; // after the old rowid and the new
  IndexTable *table = (IndexTable *)base;
  Index *index = &table->index;
  *rowid = sqlite3_last_insert_rowid(index->sql.db); // which SQLite sets to this
  if (table->is_enlisting)
    return SQLITE_OK;
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  bool is_command = argc > 1;
  for (int i = 0; i < argc; i++)
    is_command &= (sqlite3_value_type(argv[i]) != SQLITE_NULL) == (i == FIRST_VALUE + INDEX_QUERY);
  sqlite3_value *value = is_command ? argv[FIRST_VALUE + INDEX_QUERY] : NULL;
  Text command;
  if (!value) {
    schema_find_content(&index->sql, &index->declared.names);
    index->knows_schema = false;
    sql_refuse(&index->sql, SQLITE_ERROR,
               "{index} follows its table by itself; write to {table}, and not to the index");
  } else if (read_text(value, sqlite3_value_type(value), &command)) {
    command_run(table, command);
  } else {
    host_fail(&index->sql.host, STATUS_NO_MEMORY);
  }
  sqlite3_set_last_insert_rowid(index->sql.db, *rowid);
  return index_table_leave(table);
}

static int zindex_is_shadow(const char *suffix) {
  return schema_is_shadow(suffix);
}

int register_zindex(sqlite3 *db, const Kernel *kernel) {
  static const sqlite3_module module = {
      .iVersion = 3,
      .xCreate = zindex_create,
      .xConnect = zindex_connect,
      .xBestIndex = zindex_best_index,
      .xDisconnect = zindex_disconnect,
      .xDestroy = zindex_destroy,
      .xOpen = zindex_open,
      .xClose = zindex_close,
      .xFilter = zindex_filter,
      .xNext = zindex_next,
      .xEof = zindex_eof,
      .xColumn = zindex_column,
      .xRowid = zindex_rowid,
      .xUpdate = zindex_update,
      .xBegin = zindex_begin,
      .xSync = zindex_sync,
      .xCommit = zindex_commit,
      .xRollback = zindex_rollback,
      .xRename = zindex_rename,
      .xShadowName = zindex_is_shadow,
  };
  if (!kernel) {
    register_random(db, NULL);
    return sqlite3_create_module(db, "zindex", NULL, NULL);
  }
  Watcher *watcher = watcher_new(db, kernel);
  const int rc = watcher ? sqlite3_create_module_v2(db, "zindex", &module, watcher, watcher_release)
                         : SQLITE_NOMEM;
  return rc == SQLITE_OK ? register_random(db, watcher) : rc;
}
