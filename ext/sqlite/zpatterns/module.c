// A table-valued function as table.c has them, whose cursors also hold on to a list.
//
// SQLite does not say when a statement starts, so a new cursor refreshes the list. But a correlated
// subquery opens one for each row, just before it closes the last, and that one hands its list on.
#include "sqlite/zpatterns/module.h"

#include "sqlite/arguments.h"
#include "sqlite/table.h"
#include "sqlite/zpatterns/search.h"
#include "sqlite/zpatterns/source.h"

enum { ZPATTERNS_TEXT, ZPATTERNS_K, ZPATTERNS_OPTIONS, ZPATTERNS_ARGUMENTS };

// One for each connection.
typedef struct {
  const Kernel *kernel;
  unsigned depth; // of lists that are being read, each for the one before
} PatternsModule;

typedef struct PatternsCursor PatternsCursor;

typedef struct {
  Table base;
  TableKind kind;
  char *usage;
  PatternsModule *module;
  ListSource source;
  bool is_reading;
  SearchCache cache;
  unsigned plans;
  PatternsCursor *newest;
  sqlite3_stmt *writer; // was running when an open cursor read the list, and may have changed it
} PatternsTable;

struct PatternsCursor {
  Cursor base;
  PatternList *list;
  int plan; // for which the list was read
  ListSearch *search;
  ByteList words; // the last options that were good, and what they mean
  Options options;
};

static PatternsTable *patterns_table_of(const PatternsCursor *cursor) {
  return (PatternsTable *)cursor->base.base.pVtab;
}

// One that stands at a row of its RETURNING has done all its writing.
static sqlite3_stmt *running_writer(sqlite3 *db) {
  sqlite3_stmt *statement = sqlite3_next_stmt(db, NULL);
  while (statement && (!sqlite3_stmt_busy(statement) || sqlite3_stmt_readonly(statement) ||
                       sqlite3_data_count(statement)))
    statement = sqlite3_next_stmt(db, statement);
  return statement;
}

static int take_list(PatternsCursor *cursor, char **error) {
  enum { DEPTH_MAX = 4 }; // each takes a few KB of stack
  PatternsTable *table = patterns_table_of(cursor);
  ListSource *source = &table->source;
  if (table->is_reading) {
    source_refuse_cycle(source);
  } else if (table->module->depth == DEPTH_MAX) {
    sql_refuse_with(&source->sql, SQLITE_ERROR,
                    sqlite3_mprintf("zpatterns: over %d lists read one another, down to that of %s",
                                    DEPTH_MAX, source->sql.name));
  } else if (!table->writer || table->writer != running_writer(table->base.db)) {
    table->is_reading = true;
    table->module->depth++;
    source_refresh(source);
    table->module->depth--;
    table->is_reading = false;
    table->writer = source->list && !source->probe ? running_writer(table->base.db) : NULL;
  }
  const int rc = sql_take_failure(&source->sql, error);
  if (rc == SQLITE_OK) {
    cursor->list = source->list;
    cursor->list->holders++;
  }
  return rc;
}

static int read_request(PatternsCursor *cursor, const Signature *signature,
                        const Argument *arguments, sqlite3_value **values, ListRequest *request,
                        char **error) {
  Host *host = &cursor->base.host;
  int rc = SQLITE_OK;
  request->k = (uint64_t)arguments[ZPATTERNS_K].integer;
  if (values[ZPATTERNS_K] &&
      (arguments[ZPATTERNS_K].type != SQLITE_INTEGER || request->k > INT64_MAX))
    rc = read_whole_number(signature, "k", values[ZPATTERNS_K], &request->k, error);
  if (rc != SQLITE_OK || !values[ZPATTERNS_OPTIONS])
    return rc;
  const Argument *words = &arguments[ZPATTERNS_OPTIONS];
  if (words->type == SQLITE_INTEGER || words->type == SQLITE_FLOAT)
    return read_options_at(signature, ZPATTERNS_ARGUMENTS, values, ZPATTERNS_OPTIONS,
                           &request->options, error);
  if (!words->text.size)
    return SQLITE_OK;
  if (!texts_equal(words->text, bytes_text(&cursor->words))) {
    cursor->words.count = 0;
    rc = read_options(signature, words->text, &cursor->options, error);
    if (rc == SQLITE_OK)
      bytes_append(host, &cursor->words, words->text);
  }
  request->options = cursor->options;
  return rc == SQLITE_OK ? take_status(host) : rc;
}

static int patterns_start(void *rows, const Argument *arguments, sqlite3_value **values,
                          char **error) {
  PatternsCursor *cursor = rows;
  PatternsTable *table = patterns_table_of(cursor);
  Host *host = &cursor->base.host;
  const Signature signature = {table->source.sql.name, "text", 0, 0, NULL};
  int rc = cursor->list ? SQLITE_OK : take_list(cursor, error);
  if (rc != SQLITE_OK)
    return rc;
  ListRequest request = {cursor->list, 0, 0};
  rc = read_request(cursor, &signature, arguments, values, &request, error);
  if (rc == SQLITE_OK && (request.k || request.options))
    rc = check_search(&signature, table->base.db, cursor->list->longest_size, request.k,
                      request.options, error);
  if (rc == SQLITE_ERROR) {
    char *message = *error;
    rc = fail_with(error, sqlite3_mprintf("zpatterns: %s", message));
    sqlite3_free(message);
  }
  if (rc != SQLITE_OK)
    return rc;
  request.options |=
      arguments[ZPATTERNS_TEXT].type == SQLITE_BLOB && cursor->list->blobs ? OPTION_BYTES : 0;
  cursor->search = search_cache_exchange(host, &table->cache, cursor->search, &request);
  if (cursor->search)
    list_search_start(cursor->search, host, arguments[ZPATTERNS_TEXT].text);
  return take_status(host);
}

static int patterns_next(void *rows) {
  return list_search_next(((PatternsCursor *)rows)->search);
}

static void patterns_column(void *rows, sqlite3_context *context, int column) {
  if (column < ZPATTERNS_OUTPUTS)
    list_search_column(((PatternsCursor *)rows)->search, context, column);
  else if (column == ZPATTERNS_OUTPUTS + ZPATTERNS_K)
    sqlite3_result_int64(context, 0);
  else
    sqlite3_result_text(context, "", 0, SQLITE_STATIC);
}

// Numbers each plan, above the bits of its arguments.
static int patterns_best_index(sqlite3_vtab *base, sqlite3_index_info *plan) {
  const int rc = table_best_index(base, plan);
  plan->idxNum |= (int)(++((PatternsTable *)base)->plans << ZPATTERNS_ARGUMENTS & INT32_MAX);
  return rc;
}

static int patterns_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
  const int rc = table_open(base, sizeof(PatternsCursor), opened);
  if (rc == SQLITE_OK)
    ((Cursor *)*opened)->rows = ((PatternsTable *)base)->newest = (PatternsCursor *)*opened;
  return rc;
}

static int patterns_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                           sqlite3_value **argv) {
  PatternsCursor *cursor = (PatternsCursor *)base;
  if (cursor->plan != plan) { // it may have been handed on by another statement
    pattern_list_release(cursor->list);
    cursor->list = NULL;
    cursor->plan = plan;
  }
  return table_filter(base, plan, unused, argc, argv);
}

static int patterns_close(sqlite3_vtab_cursor *base) {
  PatternsCursor *cursor = (PatternsCursor *)base;
  PatternsTable *table = patterns_table_of(cursor);
  PatternsCursor *successor = table->newest;
  table->newest = NULL;
  search_cache_put(&table->cache, cursor->search);
  if (successor && successor != cursor && !successor->plan) {
    successor->list = cursor->list;
    successor->plan = cursor->plan;
  } else {
    pattern_list_release(cursor->list);
    search_cache_trim(&table->cache, table->source.list);
    table->writer = NULL;
  }
  host_free(cursor->words.at);
  cursor->base.rows = NULL;
  return table_close(base);
}

static int patterns_disconnect(sqlite3_vtab *base) {
  PatternsTable *table = (PatternsTable *)base;
  search_cache_trim(&table->cache, NULL);
  source_close(&table->source);
  sqlite3_free(table->usage);
  sqlite3_free(table);
  return SQLITE_OK;
}

// Only a new table is checked, so that one whose list has gone can still be dropped.
static int start_patterns(sqlite3 *db, PatternsModule *module, int argc, const char *const *argv,
                          sqlite3_vtab **started, char **error, bool creates) {
  static const TableKind kind = {
      .name = "zpatterns",
      .schema = "CREATE TABLE x(pattern, pos INTEGER, len INTEGER, distance INTEGER, matched,"
                " z_text BLOB HIDDEN, z_k NUMERIC HIDDEN, z_options BLOB HIDDEN)",
      .outputs = ZPATTERNS_OUTPUTS,
      .arguments = ZPATTERNS_ARGUMENTS,
      .required = 1,
      .pos_column = ZPATTERNS_POS,
      .lacks_pattern = true,
      .start = patterns_start,
      .next = patterns_next,
      .column = patterns_column,
  };
  Host host = host_of(db, module->kernel);
  PatternsTable *table = host_zeroed(&host, 1, sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  table->base = (Table){.kind = &table->kind, .db = db, .kernel = module->kernel};
  table->kind = kind;
  table->kind.usage = table->usage = sqlite3_mprintf("%s(text [, k [, options]])", argv[2]);
  table->module = module;
  source_open(&table->source, db, module->kernel, argc, argv);
  if (creates && host_ok(&table->source.sql.host))
    source_check(&table->source);
  int rc = sql_take_failure(&table->source.sql, error);
  if (rc == SQLITE_OK)
    rc = table->usage ? table_declare(&table->base) : SQLITE_NOMEM;
  if (rc == SQLITE_OK)
    *started = &table->base.base;
  else
    patterns_disconnect(&table->base.base);
  return rc;
}

static int patterns_create(sqlite3 *db, void *module, int argc, const char *const *argv,
                           sqlite3_vtab **created, char **error) {
  return start_patterns(db, module, argc, argv, created, error, true);
}

static int patterns_connect(sqlite3 *db, void *module, int argc, const char *const *argv,
                            sqlite3_vtab **connected, char **error) {
  return start_patterns(db, module, argc, argv, connected, error, false);
}

int register_zpatterns(sqlite3 *db, const Kernel *kernel) {
  static const sqlite3_module methods = {
      .xCreate = patterns_create,
      .xConnect = patterns_connect,
      .xBestIndex = patterns_best_index,
      .xDisconnect = patterns_disconnect,
      .xDestroy = patterns_disconnect,
      .xOpen = patterns_open,
      .xClose = patterns_close,
      .xFilter = patterns_filter,
      .xNext = table_next,
      .xEof = table_eof,
      .xColumn = table_column,
      .xRowid = table_rowid,
  };
  if (!kernel)
    return sqlite3_create_module(db, "zpatterns", NULL, NULL);
  PatternsModule *module = sqlite3_malloc64(sizeof *module);
  if (!module)
    return SQLITE_NOMEM;
  *module = (PatternsModule){kernel, 0};
  return sqlite3_create_module_v2(db, "zpatterns", &methods, module, sqlite3_free);
}
