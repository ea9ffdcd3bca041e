// Each statement is kept, unless it runs only once for a command.
#include "sqlite/zindex/own_tables.h"

#include "base/sort.h"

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

static void write_block(Store *store, Host *host, uint64_t number, Text block) {
  (void)host;
  Sql *sql = sql_of_store(store);
  sqlite3_stmt *statement = sql_kept(sql, "REPLACE INTO {db}.{blocks} VALUES (?1, ?2)");
  sql_bind(statement, 1, (int64_t)number);
  sql_bind_bytes(sql, statement, 2, block, false);
  sql_step_to_end(sql, statement);
  sql_has_written(sql, statement);
}

static void erase_blocks(Store *store, Host *host, uint64_t from, uint64_t to) {
  (void)host;
  Sql *sql = sql_of_store(store);
  sqlite3_stmt *statement =
      sql_kept(sql, "DELETE FROM {db}.{blocks} WHERE number >= ?1 AND number < ?2");
  sql_bind(statement, 1, (int64_t)from);
  sql_bind(statement, 2, (int64_t)to);
  sql_step_to_end(sql, statement);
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

static sqlite3_stmt *select_state(Sql *sql) {
  sqlite3_stmt *statement =
      sql_kept(sql, "SELECT rowid, format, segments, place FROM {db}.{state}");
  return sql_step(sql, statement) ? statement : NULL;
}

bool state_read(Sql *sql, const Layout *layout, State *state) {
  sqlite3_stmt *statement = select_state(sql);
  state->format = statement ? sqlite3_column_int64(statement, 1) : 0;
  state->manifest.count = state->manifest.merge.input_count = 0;
  state->manifest.is_exact = false;
  if (state->format > INDEX_FORMAT)
    return sql_refuse(
        sql, SQLITE_CORRUPT_VTAB,
        "{index} has the format of a later zfunc, which this one cannot read" RUN_REBUILD);
  if (state->format < 1)
    return host_fail(&sql->host, STATUS_DAMAGED);
  state->may_be_copied = sqlite3_column_int64(statement, 0) != STATE_ROWID ||
                         sqlite3_column_int64(statement, 3) != place_of(&sql->content);
  Text stored = sql_column(sql, statement, 2);
  state->checksum =
      stored.size < CHECKSUM_SIZE ? 0 : load_word(stored.bytes + stored.size - CHECKSUM_SIZE);
  if (state->format == INDEX_FORMAT)
    manifest_read(&sql->host, stored, layout, &state->manifest);
  else
    block_unseal(&sql->host, 0, &stored);
  sqlite3_reset(statement);
  return host_ok(&sql->host);
}

void state_write(Sql *sql, const Layout *layout, const Manifest *manifest) {
  ByteList stored = {0};
  manifest_write(&sql->host, manifest, layout, &stored);
  sqlite3_stmt *statement = sql_kept(
      sql, "REPLACE INTO {db}.{state}(rowid, format, segments, place) VALUES (?1, ?2, ?3, ?4)");
  sql_bind(statement, 1, STATE_ROWID);
  sql_bind(statement, 2, INDEX_FORMAT);
  sql_bind_bytes(sql, statement, 3, bytes_text(&stored), false);
  sql_bind(statement, 4, place_of(&sql->content));
  sql_step_to_end(sql, statement);
  sql_has_written(sql, statement);
  host_free(stored.at);
  statement = sql_kept(sql, "DELETE FROM {db}.{state} WHERE rowid <> ?1");
  sql_bind(statement, 1, STATE_ROWID);
  sql_step_to_end(sql, statement);
}

void state_rewrite(Sql *sql, int times) {
  sqlite3_stmt *state = select_state(sql);
  sqlite3_stmt *statement =
      state ? sql_kept(sql, WITH_TIMES "REPLACE INTO {db}.{state}(rowid, format, segments, place)"
                                       " SELECT ?2, ?3, ?4, ?5 FROM times")
            : NULL;
  sql_bind(statement, 1, times);
  for (int column = 0; statement && column < sqlite3_column_count(state); column++) {
    if (sqlite3_bind_value(statement, 2 + column, sqlite3_column_value(state, column)) != SQLITE_OK)
      host_fail(&sql->host, STATUS_NO_MEMORY);
  }
  sqlite3_reset(state);
  sql_step_to_end(sql, statement);
}

// The block with the number 0 belongs to no segment, in either format.
bool is_set_manual(Sql *sql) {
  return sql_number(sql, sql_kept(sql, "SELECT 1 FROM {db}.{blocks} WHERE number = 0"));
}

void set_manual(Sql *sql, bool is_manual) {
  sql_run(sql, is_manual ? "REPLACE INTO {db}.{blocks} VALUES (0, 'manual')"
                         : "DELETE FROM {db}.{blocks} WHERE number = 0");
}

int64_t changes_logged(Sql *sql) {
  return sql_number(sql, sql_kept(sql, "SELECT max(rowid) FROM {db}.{changes}"));
}

void changes_log_gone(Sql *sql, const IdList *ids) {
  for (size_t i = 0; i < ids->count && host_ok(&sql->host); i++) {
    sqlite3_stmt *statement = sql_kept(sql, "INSERT INTO {db}.{changes} VALUES (?1, ?2, 1)");
    int64_t stamp = 0;
    sqlite3_randomness(sizeof stamp, &stamp);
    sql_bind(statement, 1, ids->at[i]);
    sql_bind(statement, 2, stamp);
    sql_step_to_end(sql, statement);
  }
}

// Sorting here is several times as fast as GROUP BY. Of an id's notes, the last tells if it has
// gone.
void changes_read(Sql *sql, int64_t first, IdList *ids, IdList *present) {
  Host *host = &sql->host;
  KeyedList notes = {0};
  sqlite3_stmt *statement = sql_kept(
      sql,
      "SELECT id, gone FROM {db}.{changes} WHERE rowid >= ?1 AND id IS NOT NULL ORDER BY rowid");
  sql_bind(statement, 1, first);
  while (sql_step(sql, statement))
    keyed_append(host, &notes, key_of_signed(sqlite3_column_int64(statement, 0)),
                 sqlite3_column_int(statement, 1) != 0);
  sort_keyed(host, notes.at, notes.count);
  for (size_t i = 0; i < notes.count && host_ok(host); i++) {
    if (i + 1 < notes.count && notes.at[i + 1].key == notes.at[i].key)
      continue;
    const int64_t id = signed_of_key(notes.at[i].key);
    ids_append(host, ids, id);
    if (present && !notes.at[i].value)
      ids_append(host, present, id);
  }
  host_free(notes.at);
}
