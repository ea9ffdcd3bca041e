// zcomplete(index, text [, top]): a row for each suggestion.
#include "query/suggest/complete.h"
#include "sqlite/arguments.h"
#include "sqlite/functions.h"
#include "sqlite/results.h"
#include "sqlite/zindex/cursor.h"
#include "sqlite/zindex/evictions.h"
#include "sqlite/zindex/options.h"
#include "sqlite/zindex/present.h"

enum { COMPLETE_COMPLETION, COMPLETE_HITS, COMPLETE_OUTPUTS };
enum { COMPLETE_INDEX, COMPLETE_TEXT, COMPLETE_TOP, COMPLETE_ARGUMENTS };
enum { USUAL_COMPLETIONS = 10 };

typedef struct {
  Sql sql; // its names are those of the index, and borrowed
  Completions completions;
  size_t next;
} CompletionRows;

static void *completion_create(sqlite3 *db, const Kernel *kernel) {
  Host host = host_of(db, kernel);
  CompletionRows *rows = host_zeroed(&host, 1, sizeof *rows);
  if (rows)
    rows->sql = (Sql){.db = db, .host = host};
  return rows;
}

static void completion_destroy(void *state) {
  CompletionRows *rows = state;
  host_free(rows->completions.list.at);
  host_free(rows->completions.bytes.at);
  sqlite3_free(rows->sql.message);
  sqlite3_free(rows);
}

// The name may follow that of its database and a dot.
static bool names_index(Text given, const char *database, const char *name) {
  const Text prefix = text_of(database);
  return texts_equal_but_for_case(given, text_of(name)) ||
         (given.size > prefix.size && given.bytes[prefix.size] == '.' &&
          texts_equal_but_for_case(text_between(given, 0, prefix.size), prefix) &&
          texts_equal_but_for_case(text_between(given, prefix.size + 1, given.size),
                                   text_of(name)));
}

static BorrowedIndex borrow_named_index(Sql *sql, Text given) {
  BorrowedIndex borrowed = {NULL, NULL};
  NameList databases = {0};
  list_databases(sql, &databases);
  for (size_t i = 0; i < databases.count && !borrowed.statement && host_ok(&sql->host); i++) {
    NameList indexes = {0};
    sql->database = databases.at[i];
    list_indexes(sql, &indexes);
    for (size_t at = 0; at < indexes.count && !borrowed.statement; at++) {
      sql->name = indexes.at[at];
      if (names_index(given, sql->database, sql->name))
        borrowed = borrow_index(sql);
    }
    name_list_free(&indexes);
  }
  name_list_free(&databases);
  if (!borrowed.table)
    sql_refuse_with(
        sql, SQLITE_ERROR,
        sqlite3_mprintf("zcomplete: no such index: %Q; SELECT name FROM zindexes lists them",
                        excerpt_of(given).text));
  return borrowed;
}

static int complete_in_index(IndexTable *table, Text text, uint64_t top, Completions *completions,
                             char **error) {
  Index *index = &table->index;
  if (!index_enter(index))
    return fail_with(error, sqlite3_mprintf("zcomplete: %s is in use by a search that reads this",
                                            index->sql.name));
  index->is_new_statement = true;
  Snapshot *snapshot = check_query(&index->sql, text) ? index_present_snapshot(index) : NULL;
  if (snapshot) {
    must_check_rows(index, 0);
    complete_text(&index->sql.host, &index->source, snapshot, &index->memory, text,
                  top < SIZE_MAX ? (size_t)top : SIZE_MAX, completions);
  }
  return index_leave(index, error);
}

static int completion_start(void *state, const Argument *arguments, sqlite3_value **values,
                            char **error) {
  CompletionRows *rows = state;
  Sql *sql = &rows->sql;
  uint64_t top = USUAL_COMPLETIONS;
  rows->completions.list.count = rows->completions.bytes.count = rows->next = 0;
  if (values[COMPLETE_TOP] && !read_top(sql, "zcomplete", values[COMPLETE_TOP], &top))
    return sql_take_failure(sql, error);
  const BorrowedIndex borrowed = borrow_named_index(sql, arguments[COMPLETE_INDEX].text);
  const int rc = borrowed.table ? complete_in_index(borrowed.table, arguments[COMPLETE_TEXT].text,
                                                    top, &rows->completions, error)
                                : sql_take_failure(sql, error);
  sqlite3_finalize(borrowed.statement);
  return rc;
}

static int completion_next(void *state) {
  CompletionRows *rows = state;
  return rows->next++ < rows->completions.list.count ? SQLITE_ROW : SQLITE_DONE;
}

static void completion_column(void *state, sqlite3_context *context, int column) {
  const CompletionRows *rows = state;
  const Completion *completion = &rows->completions.list.at[rows->next - 1];
  if (column == COMPLETE_COMPLETION)
    result_string(context,
                  text_between(bytes_text(&rows->completions.bytes), completion->text.from,
                               completion->text.to),
                  false, SQLITE_TRANSIENT);
  else
    sqlite3_result_int64(context, column == COMPLETE_HITS ? (sqlite3_int64)completion->hits
                                                          : USUAL_COMPLETIONS);
}

const TableKind *zcomplete_table(void) {
  static const TableKind kind = {
      .name = "zcomplete",
      .schema =
          "CREATE TABLE x(completion TEXT, hits INTEGER, z_index BLOB HIDDEN, z_text BLOB HIDDEN,"
          " z_top HIDDEN)",
      .usage = "zcomplete(index, text [, top])",
      .outputs = COMPLETE_OUTPUTS,
      .arguments = COMPLETE_ARGUMENTS,
      .required = 2,
      .pos_column = NO_ORDER,
      .create = completion_create,
      .destroy = completion_destroy,
      .start = completion_start,
      .next = completion_next,
      .column = completion_column,
  };
  return &kind;
}
