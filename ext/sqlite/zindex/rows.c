// Each statement is kept, unless it runs only once for a command.
#include "sqlite/zindex/rows.h"

// The first test can use the key's index, and the second tells a from A, and 1 from '1'.
#define HAS_KEY "t.{key} = k.key COLLATE {collation} AND +t.{key} = +k.key COLLATE BINARY"
#define FROM_MAPPED " FROM {db}.{keys} AS k CROSS JOIN {db}.{table} AS t ON " HAS_KEY
#define FROM_TABLE " FROM {db}.{table} AS t"

// A key keeps its id, and the highest id stays, so that a search under way never meets one of its
// ids with another key.
#define DELETE_UNUSED_KEYS                                                                         \
  "DELETE FROM {db}.{keys} AS k WHERE id < (SELECT max(id) FROM {db}.{keys}) AND NOT EXISTS "      \
  "(SELECT 1" FROM_TABLE " WHERE " HAS_KEY ")"

static bool is_mapped(const Sql *sql) {
  return sql->content.key_kind == KEY_MAPPED;
}

sqlite3_stmt *rows_find(Sql *sql, int64_t id) {
  sqlite3_stmt *statement =
      sql_kept(sql, is_mapped(sql) ? "SELECT t.{key}" FROM_MAPPED " WHERE k.id = ?1"
                                   : "SELECT t.{key}" FROM_TABLE " WHERE t.{key} = ?1");
  sql_bind(statement, 1, id);
  return sql_step(sql, statement) ? statement : NULL;
}

// A step to the next row costs a tenth of a new search for it.
bool rows_have(Sql *sql, int64_t id) {
  enum { STEPS_MAX = 10 };
  if (is_mapped(sql))
    return rows_find(sql, id) != NULL;
  sqlite3_stmt *rows =
      sql_kept_as_left(sql, "SELECT t.{key}" FROM_TABLE " WHERE t.{key} >= ?1 ORDER BY t.{key}");
  const bool is_open = sqlite3_stmt_busy(rows);
  int64_t at = is_open ? sqlite3_column_int64(rows, 0) : 0;
  if (is_open && at == id)
    return true;
  if (!is_open || at > id || (uint64_t)id - (uint64_t)at > STEPS_MAX) {
    sqlite3_reset(rows);
    sql_bind(rows, 1, id);
  }
  while (sql_step(sql, rows)) {
    at = sqlite3_column_int64(rows, 0);
    if (at >= id)
      return at == id;
  }
  return false;
}

uint64_t rows_count(Sql *sql) {
  return (uint64_t)sql_number(sql, sql_kept(sql, "SELECT count(*)" FROM_TABLE));
}

void row_reader_free(RowReader *reader) {
  host_free(reader->texts.data);
  host_free(reader->plain.at);
}

// The plain texts share one list, so they get their addresses when it has stopped growing.
static void strip_markup(RowReader *reader, Text *texts) {
  const Layout *layout = reader->layout;
  reader->plain.count = 0;
  for (size_t i = 0; i < layout->columns; i++) {
    const size_t before = reader->plain.count;
    if (layout->markups[i] != MARKUP_NONE &&
        append_plain_text(&reader->sql->host, layout->markups[i], texts[i], &reader->plain))
      texts[i].size = reader->plain.count - before;
  }
  for (size_t i = 0, offset = 0; i < layout->columns && host_ok(&reader->sql->host); i++) {
    if (layout->markups[i] == MARKUP_NONE)
      continue;
    texts[i].bytes = bytes_text(&reader->plain).bytes + offset;
    offset += texts[i].size;
  }
}

static uint64_t boost_of_column(sqlite3_stmt *scan, int column) {
  const int type = sqlite3_column_type(scan, column);
  return type == SQLITE_INTEGER || type == SQLITE_FLOAT
             ? boost_code(sqlite3_column_double(scan, column))
             : 0;
}

bool rows_next(RowReader *reader, sqlite3_stmt *scan, Row *row) {
  Sql *sql = reader->sql;
  const size_t count = reader->layout->columns;
  if (!sql_step(sql, scan) || !buffer_reserve(&sql->host, &reader->texts, count * sizeof(Text)))
    return false;
  Text *texts = reader->texts.data;
  *row = (Row){sqlite3_column_int64(scan, 0), texts,
               reader->layout->has_boost ? boost_of_column(scan, (int)count + 1) : 0};
  for (size_t i = 0; i < count; i++)
    texts[i] = sql_column(sql, scan, (int)i + 1);
  strip_markup(reader, texts);
  return host_ok(&sql->host);
}

bool rows_read(RowReader *reader, int64_t id, Row *row) {
  Sql *sql = reader->sql;
  sqlite3_stmt *statement =
      sql_kept(sql, is_mapped(sql) ? "SELECT k.id{columns}" FROM_MAPPED " WHERE k.id = ?1"
                                   : "SELECT t.{key}{columns}" FROM_TABLE " WHERE t.{key} = ?1");
  sql_bind(statement, 1, id);
  return rows_next(reader, statement, row);
}

sqlite3_stmt *rows_scan(Sql *sql) {
  return sql_prepare(sql, is_mapped(sql)
                              ? "SELECT k.id{columns}" FROM_TABLE " LEFT JOIN {db}.{keys} AS k"
                                " ON k.key = +t.{key}"
                              : "SELECT t.{key}{columns}" FROM_TABLE " ORDER BY t.{key}");
}

sqlite3_stmt *rows_scan_by_id(Sql *sql) {
  return is_mapped(sql) ? sql_prepare(sql, "SELECT k.id{columns}" FROM_MAPPED " ORDER BY k.id")
                        : rows_scan(sql);
}

void keys_renumber(Sql *sql) {
  if (!is_mapped(sql))
    return;
  sql_run(sql, DELETE_UNUSED_KEYS);
  sql_run(sql, "INSERT OR IGNORE INTO {db}.{keys}(key) SELECT t.{key}" FROM_TABLE
               " WHERE t.{key} IS NOT NULL ORDER BY t.{key} COLLATE {collation}");
}

bool rows_have_keys(Sql *sql, int code) {
  if (sql->content.key_may_be_null &&
      sql_step(sql, sql_kept(sql, "SELECT 1" FROM_TABLE " WHERE t.{key} IS NULL")))
    sql_refuse(sql, code,
               "{table} has a row whose primary key is NULL, which no search could list; run "
               "UPDATE {table} SET {key} = ... WHERE {key} IS NULL");
  return host_ok(&sql->host);
}

// A hidden column is no longer a column, so it is named by its text. With a deprecated pragma all
// are, which the first shows.
bool rows_are_visible(Sql *sql) {
  sqlite3_stmt *none =
      sql_kept(sql, "SELECT s.format, t.{key}{columns}" FROM_TABLE ", {db}.{state} AS s LIMIT 0");
  sql_step_to_end(sql, none);
  for (int i = 0; host_ok(&sql->host) && i < sqlite3_column_count(none); i++) {
    const char *name = sqlite3_column_name(none, i);
    if (!name)
      return host_fail(&sql->host, STATUS_NO_MEMORY);
    if (strcmp(name, "s.format") == 0)
      break;
    if (text_starts_with(text_of(name), text_of("t.\"")))
      sql_refuse(sql, SQLITE_AUTH, "not authorized to read all that {index} indexes");
  }
  return host_ok(&sql->host);
}

static void append_id_for(Sql *sql, const char *query, sqlite3_value *key, IdList *ids) {
  sqlite3_stmt *statement = sql_kept(sql, query);
  if (statement && sqlite3_bind_value(statement, 1, key) != SQLITE_OK)
    host_fail(&sql->host, STATUS_NO_MEMORY);
  if (sql_step(sql, statement))
    ids_append(&sql->host, ids, sqlite3_column_int64(statement, 0));
}

// Beside a number, a text key may be read as one, and then '7', '07' and '7.0' are all equal to it.
// White space, signs and digits all come before the colon.
static bool find_mapped_id(Sql *sql, sqlite3_value *key, bool is_number, IdList *ids) {
  if (is_number &&
      sql_number(sql, sql_kept(sql, "SELECT 1 FROM {db}.{keys} WHERE key >= '' AND key < ':'")))
    return false;
  append_id_for(sql, "SELECT id FROM {db}.{keys} WHERE key = ?1", key, ids);
  return true;
}

// SQLite compares each key that we give once more, so an id too many does no harm.
bool rows_id_of_key(Sql *sql, sqlite3_value *key, IdList *ids) {
  const int type = sqlite3_value_type(key);
  if (type == SQLITE_NULL)
    return true;
  if (is_mapped(sql))
    return find_mapped_id(sql, key, type == SQLITE_INTEGER || type == SQLITE_FLOAT, ids);
  ids_append(&sql->host, ids, sqlite3_value_int64(key));
  return true;
}

bool rows_id_of_nocase_key(Sql *sql, sqlite3_value *key, IdList *ids) {
  if (!is_mapped(sql) || sqlite3_value_type(key) != SQLITE_TEXT)
    return rows_id_of_key(sql, key, ids);
  if (sqlite3_stricmp(sql->content.collation, "NOCASE") != 0)
    return false;
  append_id_for(
      sql,
      "SELECT k.id" FROM_TABLE
      " CROSS JOIN {db}.{keys} AS k ON k.key = +t.{key} WHERE t.{key} = ?1 COLLATE NOCASE",
      key, ids);
  return true;
}

void changes_clear(Sql *sql) {
  if (is_mapped(sql))
    sql_step_to_end(sql,
                    sql_kept(sql, DELETE_UNUSED_KEYS " AND id IN (SELECT id FROM {db}.{changes})"));
  sql_step_to_end(sql, sql_kept(sql, "DELETE FROM {db}.{changes}"));
}
