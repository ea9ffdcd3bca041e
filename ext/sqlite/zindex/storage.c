// Each statement is kept, unless it runs only once for a command.
#include "sqlite/zindex/storage.h"

static Sql *sql_of_store(Store *store) {
  return ((BlockTable *)store)->sql;
}

static Text read_block(Store *store, Host *host, uint64_t number) {
  (void)host;
  Sql *sql = sql_of_store(store);
  sqlite3_stmt *statement = sql_kept(sql, "SELECT block FROM {db}.{blocks} WHERE number = ?1");
  sql_bind(statement, 1, (int64_t)number);
  return sql_step(sql, statement) ? sql_column(sql, statement, 0) : text_of("");
}

static void run_to_end(Sql *sql, sqlite3_stmt *statement) {
  while (sql_step(sql, statement))
    continue; // under PRAGMA count_changes a write gives a row too
}

static void write_block(Store *store, Host *host, uint64_t number, Text block) {
  (void)host;
  Sql *sql = sql_of_store(store);
  sqlite3_stmt *statement = sql_kept(sql, "REPLACE INTO {db}.{blocks} VALUES (?1, ?2)");
  sql_bind(statement, 1, (int64_t)number);
  sql_bind_bytes(sql, statement, 2, block, false);
  run_to_end(sql, statement);
}

static void erase_blocks(Store *store, Host *host, uint64_t from, uint64_t to) {
  (void)host;
  Sql *sql = sql_of_store(store);
  sqlite3_stmt *statement =
      sql_kept(sql, "DELETE FROM {db}.{blocks} WHERE number >= ?1 AND number < ?2");
  sql_bind(statement, 1, (int64_t)from);
  sql_bind(statement, 2, (int64_t)to);
  run_to_end(sql, statement);
}

BlockTable block_table(Sql *sql) {
  return (BlockTable){{read_block, write_block, erase_blocks}, sql};
}

// Whatever may renumber the table's rows, as VACUUM and .dump do, makes the state's rowid 1. And a
// table that a migration has copied has another place.
enum { STATE_ROWID = 2 };

static int64_t place_of(const ContentTable *content) {
  return (int64_t)((uint64_t)content->entry << 32 | (uint32_t)content->root_page);
}

bool state_read(Sql *sql, State *state) {
  sqlite3_stmt *statement =
      sql_kept(sql, "SELECT rowid, format, segments, place FROM {db}.{state}");
  const int64_t format = sql_step(sql, statement) ? sqlite3_column_int64(statement, 1) : 0;
  if (format > INDEX_FORMAT)
    return sql_refuse(
        sql, SQLITE_CORRUPT_VTAB,
        "{index} has the format of a later zfunc, which this one cannot read" RUN_REBUILD);
  if (format != INDEX_FORMAT)
    return host_fail(&sql->host, STATUS_DAMAGED);
  state->may_be_copied = sqlite3_column_int64(statement, 0) != STATE_ROWID ||
                         sqlite3_column_int64(statement, 3) != place_of(&sql->content);
  manifest_read(&sql->host, sql_column(sql, statement, 2), &state->manifest);
  sqlite3_reset(statement);
  return host_ok(&sql->host);
}

void state_write(Sql *sql, const Manifest *manifest) {
  ByteList stored = {0};
  manifest_write(&sql->host, manifest, &stored);
  sqlite3_stmt *statement = sql_prepare(
      sql, "REPLACE INTO {db}.{state}(rowid, format, segments, place) VALUES (?1, ?2, ?3, ?4)");
  sql_bind(statement, 1, STATE_ROWID);
  sql_bind(statement, 2, INDEX_FORMAT);
  sql_bind_bytes(sql, statement, 3, bytes_text(&stored), false);
  sql_bind(statement, 4, place_of(&sql->content));
  run_to_end(sql, statement);
  sqlite3_finalize(statement);
  host_free(stored.at);
  statement = sql_prepare(sql, "DELETE FROM {db}.{state} WHERE rowid <> ?1");
  sql_bind(statement, 1, STATE_ROWID);
  run_to_end(sql, statement);
  sqlite3_finalize(statement);
}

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

const Text *rows_next(RowReader *reader, sqlite3_stmt *scan, int64_t *id) {
  Sql *sql = reader->sql;
  const size_t count = sql->content.columns.count;
  if (!sql_step(sql, scan) || !buffer_reserve(&sql->host, &reader->texts, count * sizeof(Text)))
    return NULL;
  Text *texts = reader->texts.data;
  *id = sqlite3_column_int64(scan, 0);
  for (size_t i = 0; i < count; i++)
    texts[i] = sql_column(sql, scan, (int)i + 1);
  return host_ok(&sql->host) ? texts : NULL;
}

const Text *rows_read(RowReader *reader, int64_t id) {
  Sql *sql = reader->sql;
  sqlite3_stmt *statement =
      sql_kept(sql, is_mapped(sql) ? "SELECT k.id{columns}" FROM_MAPPED " WHERE k.id = ?1"
                                   : "SELECT t.{key}{columns}" FROM_TABLE " WHERE t.{key} = ?1");
  sql_bind(statement, 1, id);
  return rows_next(reader, statement, &id);
}

sqlite3_stmt *rows_scan(Sql *sql) {
  return sql_prepare(sql, is_mapped(sql)
                              ? "SELECT k.id{columns}" FROM_TABLE " LEFT JOIN {db}.{keys} AS k"
                                " ON k.key = +t.{key}"
                              : "SELECT t.{key}{columns}" FROM_TABLE " ORDER BY t.{key}");
}

sqlite3_stmt *rows_number_and_scan(Sql *sql) {
  if (!is_mapped(sql))
    return rows_scan(sql);
  sql_run(sql, DELETE_UNUSED_KEYS);
  sql_run(sql, "INSERT OR IGNORE INTO {db}.{keys}(key) SELECT t.{key}" FROM_TABLE
               " WHERE t.{key} IS NOT NULL ORDER BY t.{key} COLLATE {collation}");
  return sql_prepare(sql, "SELECT k.id{columns}" FROM_MAPPED " ORDER BY k.id");
}

bool rows_have_keys(Sql *sql, int code) {
  if (sql->content.key_may_be_null &&
      sql_step(sql, sql_kept(sql, "SELECT 1" FROM_TABLE " WHERE t.{key} IS NULL")))
    sql_refuse(sql, code,
               "{table} has a row whose primary key is NULL, which no search could list; run "
               "UPDATE {table} SET {key} = ... WHERE {key} IS NULL");
  return host_ok(&sql->host);
}

bool blocks_may_hold(Sql *sql, uint64_t rows) {
  sqlite3_stmt *statement = sql_kept(sql, "SELECT sum(length(block)) FROM {db}.{blocks}");
  return sql_step(sql, statement) &&
         (uint64_t)sqlite3_column_int64(statement, 0) / sizeof(Lengths) >= rows;
}

bool rows_id_of_key(Sql *sql, Text key, bool is_text, int64_t *id) {
  sqlite3_stmt *statement = sql_kept(sql, "SELECT id FROM {db}.{keys} WHERE key = ?1");
  sql_bind_bytes(sql, statement, 1, key, is_text);
  const bool found = sql_step(sql, statement);
  *id = found ? sqlite3_column_int64(statement, 0) : 0;
  return found;
}

void changes_clear(Sql *sql) {
  if (is_mapped(sql))
    sql_run(sql, DELETE_UNUSED_KEYS " AND id IN (SELECT id FROM {db}.{changes})");
  sql_run(sql, "DELETE FROM {db}.{changes}");
}
