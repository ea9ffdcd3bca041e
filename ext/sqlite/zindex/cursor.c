// Turns SQLite's constraints into a question, and hits into rows.
#include "sqlite/zindex/cursor.h"

#include "query/suggest/corrected.h"
#include "query/suggest/found.h"
#include "sqlite/arguments.h"
#include "sqlite/results.h"
#include "sqlite/zindex/answer.h"
#include "sqlite/zindex/options.h"
#include "sqlite/zindex/plan.h"
#include "sqlite/zindex/present.h"

typedef struct IndexCursor {
  sqlite3_vtab_cursor base;
  Answer *answer;
  sqlite3_value *arguments[GIVEN_OPTIONS + 1]; // as they were given
  bool is_one_row;
  size_t rank;
  Hit *hit; // NULL at the end
} IndexCursor;

static IndexTable *table_of_cursor(const IndexCursor *cursor) {
  return (IndexTable *)cursor->base.pVtab;
}

int zindex_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
  IndexCursor *cursor = sqlite3_malloc64(sizeof *cursor);
  if (!cursor)
    return SQLITE_NOMEM;
  *cursor = (IndexCursor){.hit = NULL};
  ((IndexTable *)base)->heir = cursor;
  *opened = &cursor->base;
  return SQLITE_OK;
}

int zindex_close(sqlite3_vtab_cursor *base) {
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = table_of_cursor(cursor);
  if (table->heir && table->heir != cursor)
    table->heir->answer = cursor->answer;
  else
    answer_free(cursor->answer);
  table->heir = NULL;
  for (size_t i = 0; i < COUNT_OF(cursor->arguments); i++)
    sqlite3_value_free(cursor->arguments[i]);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

// False also for a NULL, which gives no rows.
static bool keep_arguments(Sql *sql, IndexCursor *cursor, sqlite3_value *const *values) {
  bool has_null = false;
  for (size_t i = 0; i < COUNT_OF(cursor->arguments); i++) {
    sqlite3_value_free(cursor->arguments[i]);
    cursor->arguments[i] = values[i] ? sqlite3_value_dup(values[i]) : NULL;
    if (values[i] && !cursor->arguments[i])
      host_fail(&sql->host, STATUS_NO_MEMORY);
    has_null |= values[i] && sqlite3_value_type(values[i]) == SQLITE_NULL;
  }
  if (!values[GIVEN_QUERY])
    sql_refuse(sql, SQLITE_ERROR,
               "the query is missing; write {name}(query [, top [, options]]), and to change rows, "
               "write to {table}");
  return !has_null && host_ok(&sql->host);
}

static bool read_argument(Sql *sql, sqlite3_value *value, Text *text) {
  *text = text_of("");
  return !value || read_text(value, sqlite3_value_type(value), text) ||
         host_fail(&sql->host, STATUS_NO_MEMORY);
}

static bool find_answer(Index *index, IndexCursor *cursor, Snapshot *snapshot,
                        sqlite3_value *const *values) {
  Text query;
  Text options;
  if (!read_argument(&index->sql, values[GIVEN_QUERY], &query) ||
      !read_argument(&index->sql, values[GIVEN_OPTIONS], &options))
    return false;
  if (answer_fits(cursor->answer, snapshot, query, options))
    return true;
  if (!check_query(&index->sql, query) ||
      (!cursor->answer && !rows_have_keys(&index->sql, SQLITE_ERROR)))
    return false;
  answer_free(cursor->answer);
  cursor->answer = answer_new(index, snapshot, query, options);
  return cursor->answer != NULL;
}

static void sort_ids(Host *host, IdList *ids) {
  size_t rising = 1;
  while (rising < ids->count && ids->at[rising - 1] <= ids->at[rising])
    rising++;
  Keyed *order = rising < ids->count ? host_resize(host, NULL, ids->count, sizeof *order) : NULL;
  if (!order)
    return;
  for (size_t i = 0; i < ids->count; i++)
    order[i] = (Keyed){key_of_signed(ids->at[i]), 0};
  sort_keyed(host, order, ids->count);
  for (size_t i = 0; i < ids->count; i++)
    ids->at[i] = signed_of_key(order[i].key);
  host_free(order);
}

// False if the ids cannot tell which rows are in the list.
static bool read_key_list(Sql *sql, sqlite3_value *list, IdList *ids) {
  sqlite3_value *key = NULL;
  int rc = next_in_list(list, true, &key);
  while (rc == SQLITE_OK && host_spend(&sql->host, 16) && rows_id_of_key(sql, key, ids))
    rc = next_in_list(list, false, &key);
  if (rc == SQLITE_NOMEM)
    host_fail(&sql->host, STATUS_NO_MEMORY);
  sort_ids(&sql->host, ids);
  return rc == SQLITE_DONE;
}

// `top` comes before any WHERE, so with it no other constraint may narrow the search.
static Listing listing_for(Sql *sql, SearchOptions options, uint64_t top, int plan,
                           sqlite3_value *const *values) {
  sqlite3_value *missing = values[GIVEN_MISSING];
  const bool lacks_none = top == NO_TOP && missing &&
                          sqlite3_value_type(missing) == SQLITE_INTEGER &&
                          sqlite3_value_int64(missing) <= (plan & PLAN_MISSING_BELOW ? 1 : 0);
  Listing listing = {.top = top, .wants_all = lacks_none || (options & SEARCH_ALL)};
  const bool hides_order =
      (plan & PLAN_READS_NO_ROW) || ((plan & PLAN_READS_MISSING) && listing.wants_all);
  listing.is_ranked = !hides_order && !(options & SEARCH_UNRANKED);
  listing.has_ids =
      top == NO_TOP && values[GIVEN_KEYS] && read_key_list(sql, values[GIVEN_KEYS], &listing.ids);
  return listing;
}

static void start_cursor(Index *index, IndexCursor *cursor, int plan,
                         sqlite3_value *const *values) {
  Sql *sql = &index->sql;
  uint64_t top = NO_TOP;
  index->is_new_statement |= !cursor->answer;
  Snapshot *snapshot = index_present_snapshot(index);
  if (!snapshot || !keep_arguments(sql, cursor, values) ||
      (values[GIVEN_TOP] && !read_top(sql, "zindex", values[GIVEN_TOP], &top)) ||
      !find_answer(index, cursor, snapshot, values))
    return;
  answer_start(cursor->answer,
               listing_for(sql, cursor->answer->question.options, top, plan, values));
  IdList id = {0};
  cursor->is_one_row =
      values[GIVEN_KEY] && (plan & PLAN_KEY_NOCASE ? rows_id_of_nocase_key
                                                   : rows_id_of_key)(sql, values[GIVEN_KEY], &id);
  cursor->rank = 0;
  if (!cursor->is_one_row)
    cursor->hit = answer_row(cursor->answer, index, &cursor->rank);
  else if (id.count && host_ok(&sql->host))
    cursor->hit = answer_row_with_id(cursor->answer, index, id.at[0]);
  host_free(id.at);
}

// A search that has failed is in no state to go on.
static int leave_cursor(IndexCursor *cursor) {
  const int rc = index_table_leave(table_of_cursor(cursor));
  if (rc != SQLITE_OK) {
    answer_free(cursor->answer);
    cursor->answer = NULL;
    cursor->hit = NULL;
  }
  return rc;
}

int zindex_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                  sqlite3_value **argv) {
  (void)unused;
  (void)argc;
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = table_of_cursor(cursor);
  sqlite3_value *values[GIVEN_KINDS];
  for (size_t i = 0; i < GIVEN_KINDS; i++)
    values[i] = plan & 1 << i ? *argv++ : NULL;
  cursor->hit = NULL;
  table->heir = NULL;
  sqlite3_vtab **borrower =
      values[GIVEN_QUERY] ? sqlite3_value_pointer(values[GIVEN_QUERY], BORROWING) : NULL;
  if (borrower) {
    *borrower = &table->base;
    return SQLITE_OK;
  }
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  start_cursor(&table->index, cursor, plan, values);
  return leave_cursor(cursor);
}

// The table of another copy of zfunc would have another layout.
BorrowedIndex borrow_index(Sql *sql) {
  sqlite3_vtab *table = NULL;
  sqlite3_stmt *statement = sql_prepare(sql, "SELECT 1 FROM {db}.{name}(?1)");
  if (statement)
    sqlite3_bind_pointer(statement, 1, &table, BORROWING, NULL);
  sql_step_to_end(sql, statement);
  if (!table || table->pModule->xFilter != zindex_filter)
    sql_refuse(sql, SQLITE_ERROR,
               "{index} was not opened by this zfunc; close the connection, and load only one");
  return (BorrowedIndex){statement, host_ok(&sql->host) ? (IndexTable *)table : NULL};
}

int zindex_next(sqlite3_vtab_cursor *base) {
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = table_of_cursor(cursor);
  cursor->hit = cursor->is_one_row
                    ? NULL
                    : answer_row_at_hand(cursor->answer, table->index.sql.db, ++cursor->rank);
  if (cursor->hit || cursor->is_one_row)
    return SQLITE_OK;
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  cursor->hit = answer_row(cursor->answer, &table->index, &cursor->rank);
  return leave_cursor(cursor);
}

int zindex_eof(sqlite3_vtab_cursor *base) {
  return !((IndexCursor *)base)->hit;
}

static void result_found(Index *index, const IndexCursor *cursor, sqlite3_context *context) {
  const Hit *hit = cursor->hit;
  ByteList found = {0};
  if (answer_follow(cursor->answer, index) && is_in_snapshot(hit))
    write_found(&cursor->answer->search->query, hit->segment, hit->docid, hit->id, &found);
  result_string(context, bytes_text(&found), false, SQLITE_TRANSIENT);
  host_free(found.at);
}

static void result_corrected(Index *index, Answer *answer, sqlite3_context *context) {
  if (!answer->knows_corrected && answer_follow(answer, index))
    write_corrected(&answer->search->query, &answer->corrected);
  answer->knows_corrected = true;
  if (answer->corrected.count)
    result_string(context, bytes_text(&answer->corrected), false, SQLITE_TRANSIENT);
}

// For the columns that may need to read the index or the table.
static void result_worked_out(Index *index, const IndexCursor *cursor, sqlite3_context *context,
                              int column) {
  sqlite3_stmt *row = column == INDEX_KEY ? rows_find(&index->sql, cursor->hit->id) : NULL;
  if (row)
    sqlite3_result_value(context, sqlite3_column_value(row, 0));
  if (column == INDEX_MISSING) {
    answer_count_missing(cursor->answer, index, cursor->hit);
    sqlite3_result_int(context, cursor->hit->missing == MISSING_UNKNOWN ? 0 : cursor->hit->missing);
  }
  if (column == INDEX_FOUND)
    result_found(index, cursor, context);
  if (column == INDEX_CORRECTED)
    result_corrected(index, cursor->answer, context);
  if (column == INDEX_TOTAL)
    sqlite3_result_int64(context, (sqlite3_int64)answer_total(cursor->answer, index));
}

int zindex_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  IndexCursor *cursor = (IndexCursor *)base;
  IndexTable *table = table_of_cursor(cursor);
  const Listing *listing = &cursor->answer->listing;
  if (column == INDEX_KEY && table->index.sql.content.key_kind != KEY_MAPPED) {
    sqlite3_result_int64(context, cursor->hit->id);
  } else if (column == INDEX_SCORE) {
    if (listing->is_ranked)
      sqlite3_result_double(context, cursor->hit->score);
  } else if (column == INDEX_MISSING &&
             (listing->wants_all || cursor->hit->missing != MISSING_UNKNOWN)) {
    sqlite3_result_int(context, listing->wants_all ? 0 : cursor->hit->missing);
  } else if (column >= INDEX_QUERY && column <= INDEX_OPTIONS) {
    if (cursor->arguments[column - INDEX_QUERY])
      sqlite3_result_value(context, cursor->arguments[column - INDEX_QUERY]);
  } else {
    const int rc = index_table_enter(table);
    if (rc != SQLITE_OK)
      return rc;
    result_worked_out(&table->index, cursor, context, column);
    return leave_cursor(cursor);
  }
  return SQLITE_OK;
}

// SQLite does not tell a plan that the rowid is read, so only now does the order turn out to show.
static int rank_after_all(IndexCursor *cursor) {
  IndexTable *table = table_of_cursor(cursor);
  const int rc = index_table_enter(table);
  if (rc != SQLITE_OK)
    return rc;
  Answer *answer = cursor->answer;
  const Hit unranked = *cursor->hit;
  answer_start(answer, (Listing){.top = answer->listing.top,
                                 .wants_all = answer->listing.wants_all,
                                 .is_ranked = true});
  cursor->hit = answer_follow(answer, &table->index)
                    ? answer_row(answer, &table->index, &cursor->rank)
                    : NULL;
  if (!cursor->hit) { // the connection has deleted rows meanwhile
    answer->probed = (Hit){.id = unranked.id, .segment = UINT16_MAX};
    cursor->hit = &answer->probed;
  }
  return leave_cursor(cursor);
}

int zindex_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  IndexCursor *cursor = (IndexCursor *)base;
  const Answer *answer = cursor->answer;
  const bool is_in_order =
      answer->listing.is_ranked || (answer->question.options & SEARCH_UNRANKED);
  const int rc = is_in_order ? SQLITE_OK : rank_after_all(cursor);
  *rowid = rc == SQLITE_OK ? cursor->hit->id : 0;
  return rc;
}
