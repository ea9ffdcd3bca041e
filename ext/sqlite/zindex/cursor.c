// Turns SQLite's constraints into a question, and hits into rows.
#include "sqlite/zindex/cursor.h"

#include "rank/corrected.h"
#include "rank/found.h"
#include "sqlite/arguments.h"
#include "sqlite/results.h"

typedef struct IndexCursor {
  sqlite3_vtab_cursor base;
  Answer *answer;
  sqlite3_value *query; // as it was given
  bool has_top;
  bool is_one_row;
  bool at_end;
  size_t rank;
  Hit hit;
} IndexCursor;

int index_table_enter(IndexTable *table) {
  if (index_enter(&table->index))
    return SQLITE_OK;
  sqlite3_free(table->base.zErrMsg);
  return fail_with(&table->base.zErrMsg,
                   sqlite3_mprintf("zindex: %s is used by a trigger on one of its own tables",
                                   table->index.sql.name));
}

int index_table_leave(IndexTable *table) {
  return index_leave(&table->index, &table->base.zErrMsg);
}

// What xFilter is given, in this order. The last two only spare work, and SQLite tests them too.
typedef enum { GIVEN_QUERY, GIVEN_TOP, GIVEN_MISSING, GIVEN_KEY, GIVEN_KINDS } Given;

static bool gives(sqlite3_index_info *plan, int constraint, Given given) {
  static const int COLUMNS[GIVEN_KINDS] = {INDEX_QUERY, INDEX_TOP, INDEX_MISSING, INDEX_KEY};
  const int op = plan->aConstraint[constraint].op;
  if (plan->aConstraint[constraint].iColumn != COLUMNS[given])
    return false;
  if (given == GIVEN_QUERY || given == GIVEN_TOP)
    return op == SQLITE_INDEX_CONSTRAINT_EQ || op == SQLITE_INDEX_CONSTRAINT_IS ||
           (op == SQLITE_INDEX_CONSTRAINT_MATCH && given == GIVEN_QUERY);
  if (given == GIVEN_MISSING &&
      (op == SQLITE_INDEX_CONSTRAINT_LE || op == SQLITE_INDEX_CONSTRAINT_LT))
    return true;
  // For IN, SQLite would ask for each value in turn, and the best row would not come first.
  return op == SQLITE_INDEX_CONSTRAINT_EQ && !may_be_in_list(plan, constraint) &&
         sqlite3_stricmp(sqlite3_vtab_collation(plan, constraint), "BINARY") == 0;
}

int zindex_best_index(sqlite3_vtab *table, sqlite3_index_info *plan) {
  (void)table;
  int used = 0;
  plan->idxNum = 0;
  for (Given given = GIVEN_QUERY; given < GIVEN_KINDS; given++) {
    bool mentioned = false;
    for (int i = 0; i < plan->nConstraint && !(plan->idxNum >> given); i++) {
      mentioned |= gives(plan, i, given);
      if (plan->aConstraint[i].usable && gives(plan, i, given)) {
        plan->idxNum |= 1 << given;
        plan->aConstraintUsage[i].argvIndex = ++used;
        plan->aConstraintUsage[i].omit = given <= GIVEN_TOP;
      }
    }
    if (given <= GIVEN_TOP && mentioned && !(plan->idxNum >> given))
      return SQLITE_CONSTRAINT; // its value comes from a table that must be read first
  }
  // So dear that a search becomes the outer loop wherever it can. SQLite also asks about each side
  // of an OR on its own, so a missing query is no error yet.
  const bool by_key = plan->idxNum & 1 << GIVEN_KEY;
  plan->estimatedCost = !(plan->idxNum & 1 << GIVEN_QUERY) ? 1e99 : by_key ? 0.8e9 : 1e9;
  plan->estimatedRows = by_key ? 1 : 100;
  plan->orderByConsumed =
      plan->nOrderBy == 1 && plan->aOrderBy[0].iColumn == INDEX_SCORE && plan->aOrderBy[0].desc;
  return SQLITE_OK;
}

int zindex_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
  IndexCursor *cursor = sqlite3_malloc64(sizeof *cursor);
  if (!cursor)
    return SQLITE_NOMEM;
  *cursor = (IndexCursor){.at_end = true};
  ((IndexTable *)base)->heir = cursor;
  *opened = &cursor->base;
  return SQLITE_OK;
}

int zindex_close(sqlite3_vtab_cursor *base) {
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = (IndexTable *)base->pVtab;
  if (table->heir && table->heir != cursor)
    table->heir->answer = cursor->answer;
  else
    answer_free(cursor->answer);
  table->heir = NULL;
  sqlite3_value_free(cursor->query);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

static bool refuse_argument(Sql *sql, int rc, char *message) {
  return rc == SQLITE_OK || sql_refuse_with(sql, rc, message);
}

static bool check_query(Sql *sql, Text query) {
  const int limit = sqlite3_limit(sql->db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1);
  char *message = NULL;
  if (query.size > (size_t)limit) {
    const int rc = refuse_length("zindex", "query", query.size, limit, "shorten it", &message);
    return refuse_argument(sql, rc, message);
  }
  return query.size <= REQUEST_TERMS_MAX ||
         count_terms(&sql->host, query, MINUS_EXCLUDES, REQUEST_TERMS_MAX) <= REQUEST_TERMS_MAX ||
         sql_refuse(sql, SQLITE_ERROR, "the query has more than 1000 terms; shorten it");
}

// False also for a NULL, which gives no rows.
static bool read_question(Sql *sql, sqlite3_value *const *values, Question *question) {
  static const Signature signature = {.name = "zindex"};
  *question = (Question){text_of(""), UINT64_MAX, ANY_MISSING};
  sqlite3_value *top = values[GIVEN_TOP];
  sqlite3_value *missing = values[GIVEN_MISSING];
  if (!values[GIVEN_QUERY])
    return sql_refuse(
        sql, SQLITE_ERROR,
        "the query is missing; write {name}(query [, top]), and to change rows, write "
        "to {table}");
  const int type = sqlite3_value_type(values[GIVEN_QUERY]);
  if (type == SQLITE_NULL || (top && sqlite3_value_type(top) == SQLITE_NULL))
    return false;
  if (!top && missing && sqlite3_value_type(missing) == SQLITE_INTEGER &&
      (uint64_t)sqlite3_value_int64(missing) < ANY_MISSING)
    question->most_missing = (uint32_t)sqlite3_value_int64(missing);
  if (!read_text(values[GIVEN_QUERY], type, &question->query))
    return host_fail(&sql->host, STATUS_NO_MEMORY);
  char *message = NULL;
  const int rc =
      top ? read_whole_number(&signature, "top", top, &question->top, &message) : SQLITE_OK;
  return refuse_argument(sql, rc, message) && check_query(sql, question->query);
}

// Goes to the one row that can have this key, unless SQLite might convert a value to compare it.
static bool seek_key(Index *index, IndexCursor *cursor, sqlite3_value *key) {
  const int type = sqlite3_value_type(key);
  const bool is_mapped = index->sql.content.key_kind == KEY_MAPPED;
  cursor->is_one_row =
      is_mapped ? type == SQLITE_TEXT || type == SQLITE_BLOB : type == SQLITE_INTEGER;
  if (!cursor->is_one_row)
    return true;
  int64_t id = is_mapped ? 0 : sqlite3_value_int64(key);
  Text bytes;
  if (is_mapped && !read_text(key, type, &bytes))
    return host_fail(&index->sql.host, STATUS_NO_MEMORY);
  return (!is_mapped || rows_id_of_key(&index->sql, bytes, type == SQLITE_TEXT, &id)) &&
         answer_rank_of(cursor->answer, index, id, &cursor->rank);
}

static void start_cursor(Index *index, IndexCursor *cursor, sqlite3_value *const *values) {
  sqlite3_value_free(cursor->query);
  cursor->query = values[GIVEN_QUERY] ? sqlite3_value_dup(values[GIVEN_QUERY]) : NULL;
  if (values[GIVEN_QUERY] && !cursor->query)
    host_fail(&index->sql.host, STATUS_NO_MEMORY);
  cursor->has_top = values[GIVEN_TOP] != NULL;
  cursor->is_one_row = false;
  cursor->rank = 0;
  Question question;
  index->is_new_statement |= !cursor->answer;
  Stack *stack = index_present_stack(index);
  if (!stack || !read_question(&index->sql, values, &question) ||
      (!cursor->answer && !rows_have_keys(&index->sql, SQLITE_ERROR)))
    return;
  if (!answer_fits(cursor->answer, stack, question)) {
    answer_free(cursor->answer);
    cursor->answer = answer_new(index, stack, question);
  }
  if (cursor->answer && (!values[GIVEN_KEY] || seek_key(index, cursor, values[GIVEN_KEY])))
    cursor->at_end = !answer_row(cursor->answer, index, &cursor->rank, &cursor->hit);
}

// A search that has failed is in no state to go on.
static int leave_cursor(IndexCursor *cursor) {
  const int rc = index_table_leave((IndexTable *)cursor->base.pVtab);
  if (rc != SQLITE_OK) {
    answer_free(cursor->answer);
    cursor->answer = NULL;
    cursor->at_end = true;
  }
  return rc;
}

int zindex_filter(sqlite3_vtab_cursor *base, int given, const char *unused, int argc,
                  sqlite3_value **argv) {
  (void)unused;
  (void)argc;
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = (IndexTable *)base->pVtab;
  sqlite3_value *values[GIVEN_KINDS];
  for (size_t i = 0; i < GIVEN_KINDS; i++)
    values[i] = given & 1 << i ? *argv++ : NULL;
  cursor->at_end = true;
  table->heir = NULL;
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  start_cursor(&table->index, cursor, values);
  return leave_cursor(cursor);
}

int zindex_next(sqlite3_vtab_cursor *base) {
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = (IndexTable *)base->pVtab;
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  cursor->rank++;
  cursor->at_end =
      cursor->is_one_row || !answer_row(cursor->answer, &table->index, &cursor->rank, &cursor->hit);
  return leave_cursor(cursor);
}

int zindex_eof(sqlite3_vtab_cursor *base) {
  return ((IndexCursor *)base)->at_end;
}

// For the columns that need the table's rows.
static void result_from_rows(Index *index, const IndexCursor *cursor, sqlite3_context *context,
                             int column) {
  Search *search = cursor->answer->search;
  ByteList text = {0};
  sqlite3_stmt *row = column == INDEX_KEY ? rows_find(&index->sql, cursor->hit.id) : NULL;
  if (row)
    sqlite3_result_value(context, sqlite3_column_value(row, 0));
  if (column == INDEX_FOUND)
    write_found(search, cursor->hit.id, &text);
  if (column == INDEX_FOUND || (column == INDEX_CORRECTED && write_corrected(search, &text)))
    result_string(context, bytes_text(&text), false, SQLITE_TRANSIENT);
  host_free(text.at);
}

int zindex_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = (IndexTable *)base->pVtab;
  if (column == INDEX_SCORE) {
    sqlite3_result_double(context, cursor->hit.score);
  } else if (column == INDEX_MISSING) {
    sqlite3_result_int64(context, cursor->hit.missing);
  } else if (column == INDEX_QUERY) {
    sqlite3_result_value(context, cursor->query);
  } else if (column == INDEX_TOP) {
    if (cursor->has_top)
      sqlite3_result_int64(context, (sqlite3_int64)cursor->answer->question.top);
  } else if (column == INDEX_KEY && table->index.sql.content.key_kind != KEY_MAPPED) {
    sqlite3_result_int64(context, cursor->hit.id);
  } else {
    const int rc = index_table_enter(table);
    if (rc != SQLITE_OK)
      return rc;
    result_from_rows(&table->index, cursor, context, column);
    return leave_cursor(cursor);
  }
  return SQLITE_OK;
}

int zindex_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  *rowid = ((IndexCursor *)base)->hit.id;
  return SQLITE_OK;
}
