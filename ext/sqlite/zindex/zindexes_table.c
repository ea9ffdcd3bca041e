// zindexes: a row for each index of each database. What cannot be read of one is NULL.
#include "sqlite/functions.h"
#include "sqlite/results.h"
#include "sqlite/zindex/cursor.h"
#include "sqlite/zindex/present.h"
#include "sqlite/zindex/synonym_table.h"

enum {
  LISTED_SCHEMA,
  LISTED_NAME,
  LISTED_SOURCE,
  LISTED_WAITING,
  LISTED_BYTES,
  LISTED_FORMAT,
  LISTED_PROBLEM,
  LISTED_OUTPUTS
};

typedef struct {
  Sql sql; // with the names of the present row, which it does not own
  NameList databases;
  NameList indexes;
  size_t next_database;
  size_t next_index;
} IndexListing;

static void *listing_create(sqlite3 *db, const Kernel *kernel) {
  Host host = host_of(db, kernel);
  IndexListing *listing = host_zeroed(&host, 1, sizeof *listing);
  if (listing)
    listing->sql = (Sql){.db = db, .host = host};
  return listing;
}

static void listing_destroy(void *state) {
  IndexListing *listing = state;
  name_list_free(&listing->databases);
  name_list_free(&listing->indexes);
  sqlite3_free(listing->sql.message);
  sqlite3_free(listing);
}

static int listing_start(void *state, const Argument *arguments, sqlite3_value **values,
                         char **error) {
  (void)arguments;
  (void)values;
  IndexListing *listing = state;
  name_list_free(&listing->databases);
  name_list_free(&listing->indexes);
  listing->next_database = listing->next_index = 0;
  list_databases(&listing->sql, &listing->databases);
  return sql_take_failure(&listing->sql, error);
}

static int listing_next(void *state) {
  IndexListing *listing = state;
  Sql *sql = &listing->sql;
  while (listing->next_index == listing->indexes.count &&
         listing->next_database < listing->databases.count) {
    name_list_free(&listing->indexes);
    listing->next_index = 0;
    sql->database = listing->databases.at[listing->next_database++];
    list_indexes(sql, &listing->indexes);
  }
  char *message = NULL;
  const int rc = sql_take_failure(sql, &message);
  sqlite3_free(message);
  if (rc != SQLITE_OK || listing->next_index == listing->indexes.count)
    return rc == SQLITE_OK ? SQLITE_DONE : rc;
  sql->name = listing->indexes.at[listing->next_index++];
  return SQLITE_ROW;
}

// All that a search checks before it reads any postings.
static void examine_index(Index *index) {
  if (index_load_stored(index) && (!index->needs_audit || index_present_snapshot(index)) &&
      rows_have_keys(&index->sql, SQLITE_ERROR))
    present_synonyms(index);
}

// Returns the code of the problem, and sets its message.
static int result_of_index(Sql *sql, sqlite3_context *context, int column, char **problem) {
  const BorrowedIndex borrowed = borrow_index(sql);
  Index *index = borrowed.table ? &borrowed.table->index : NULL;
  int rc = sql_take_failure(sql, problem);
  if (index && index_enter(index)) {
    examine_index(index);
    rc = index_leave(index, problem);
  }
  if (index && column == LISTED_SOURCE)
    sqlite3_result_text(
        context, index->sql.content.table ? index->sql.content.table : index->declared.names.table,
        -1, SQLITE_TRANSIENT);
  sqlite3_finalize(borrowed.statement);
  return rc;
}

static int result_of_tables(Sql *sql, sqlite3_context *context, int column, char **problem) {
  sqlite3_stmt *statement = sql_prepare(
      sql, column == LISTED_WAITING ? "SELECT count(DISTINCT id) FROM {db}.{changes}"
           : column == LISTED_BYTES
               ? "SELECT ifnull(sum(length(block)), 0) FROM {db}.{blocks} WHERE number <> 0"
               : "SELECT format FROM {db}.{state}");
  if (sql_step(sql, statement))
    sqlite3_result_value(context, sqlite3_column_value(statement, 0));
  sqlite3_finalize(statement);
  return sql_take_failure(sql, problem);
}

static void listing_column(void *state, sqlite3_context *context, int column) {
  Sql *sql = &((IndexListing *)state)->sql;
  if (column <= LISTED_NAME) {
    sqlite3_result_text(context, column == LISTED_NAME ? sql->name : sql->database, -1,
                        SQLITE_TRANSIENT);
    return;
  }
  char *problem = NULL;
  const int rc = column == LISTED_SOURCE || column == LISTED_PROBLEM
                     ? result_of_index(sql, context, column, &problem)
                     : result_of_tables(sql, context, column, &problem);
  if (rc == SQLITE_NOMEM || rc == SQLITE_INTERRUPT)
    result_failure(context, rc, NULL);
  else if (rc != SQLITE_OK && column == LISTED_PROBLEM)
    sqlite3_result_text(context, problem ? problem : sqlite3_errstr(rc), -1, SQLITE_TRANSIENT);
  sqlite3_free(problem);
}

const TableKind *zindexes_table(void) {
  static const TableKind kind = {
      .name = "zindexes",
      .schema =
          "CREATE TABLE x(schema TEXT, name TEXT, source TEXT, waiting INTEGER, bytes INTEGER,"
          " format INTEGER, problem TEXT)",
      .usage = "zindexes",
      .outputs = LISTED_OUTPUTS,
      .pos_column = NO_ORDER,
      .create = listing_create,
      .destroy = listing_destroy,
      .start = listing_start,
      .next = listing_next,
      .column = listing_column,
  };
  return &kind;
}
