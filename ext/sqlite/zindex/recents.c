// Each search adds the new changes as a small segment, and reads small ones again with them, so
// that there are few.
#include "sqlite/zindex/recents.h"

Segment *build_rows(Index *index, Destination *destination, const IdList *ids, IdList *absent) {
  Host *host = &index->sql.host;
  Builder *builder = builder_new(host, destination);
  for (size_t i = 0; i < ids->count && host_ok(host); i++) {
    Row row;
    if (rows_read(&index->rows, ids->at[i], &row))
      builder_add_row(builder, &row);
    else if (absent)
      ids_append(host, absent, ids->at[i]);
  }
  return builder ? builder_finish(builder) : NULL;
}

Segment *build_table(Index *index, Destination *destination) {
  sqlite3_stmt *scan = rows_scan_by_id(&index->sql);
  Builder *builder = builder_new(&index->sql.host, destination);
  for (Row row; builder && rows_next(&index->rows, scan, &row);)
    builder_add_row(builder, &row);
  sqlite3_finalize(scan);
  return builder ? builder_finish(builder) : NULL;
}

// Keeps those of the rising ids that are among some others.
static void keep_common_ids(IdList *ids, const IdList *others) {
  size_t kept = 0;
  for (size_t i = 0, at = 0; i < ids->count; i++) {
    while (at < others->count && others->at[at] < ids->at[i])
      at++;
    if (at < others->count && others->at[at] == ids->at[i])
      ids->at[kept++] = ids->at[i];
  }
  ids->count = kept;
}

// Format 1 has no positions, so for it the whole table is indexed as the first recent change.
static void index_changes(Index *index, Recent *recent) {
  Host *host = &index->sql.host;
  const size_t below = index->recents.count;
  const bool is_whole = !below && index->state.format < INDEX_FORMAT;
  IdList ids = {0};
  IdList present = {0};
  changes_read(&index->sql, below ? index->recents.at[below - 1].last + 1 : INT64_MIN, &ids,
               &present);
  Store *store = memory_store_new(host);
  Destination destination = index_destination(index, store, 1);
  recent->snapshot = snapshot_without(host, newest_snapshot(index), &ids);
  Segment *segment = is_whole ? build_table(index, &destination)
                              : build_rows(index, &destination, &ids, &recent->evicted);
  keep_common_ids(&recent->evicted, &present);
  recent->rows = is_whole ? UINT32_MAX : ids.count;
  if (segment) {
    segment->owns_store = true;
    snapshot_append(recent->snapshot, segment);
  } else {
    memory_store_free(store);
  }
  host_free(ids.at);
  host_free(present.at);
}

static void add_recent(Index *index, Recent recent) {
  enum { RECENT_GROWTH = 4 };
  size_t kept = index->recents.count;
  uint64_t rows = (uint64_t)recent.last - (kept ? (uint64_t)index->recents.at[kept - 1].last : 0);
  for (; kept > 0 && index->recents.at[kept - 1].rows / RECENT_GROWTH <= rows; kept--)
    rows += index->recents.at[kept - 1].rows;
  drop_recents(index, kept);
  index_changes(index, &recent);
  recent.is_mid_write = is_in_write_statement(index->sql.db);
  Recent *added =
      host_ok(&index->sql.host) ? LIST_EXTEND(&index->sql.host, &index->recents, 1) : NULL;
  if (added) {
    *added = recent;
    return;
  }
  snapshot_release(recent.snapshot);
  host_free(recent.evicted.at);
}

static bool is_still_noted(Sql *sql, const Recent *recent) {
  sqlite3_stmt *statement = sql_kept(sql, "SELECT stamp FROM {db}.{changes} WHERE rowid = ?1");
  sql_bind(statement, 1, recent->last);
  return !recent->last ||
         (sql_step(sql, statement) && sqlite3_column_int64(statement, 0) == recent->stamp);
}

// A trigger may search once for each row that is written, so it is not made to read all again.
static bool may_be_undone(Sql *sql, Recent *recent) {
  if (!recent->is_mid_write && !recent->evicted.count)
    return false;
  const bool is_writing = is_in_write_statement(sql->db);
  if (recent->is_mid_write && !is_writing)
    return true;
  for (size_t i = 0; i < recent->evicted.count; i++) {
    if (rows_find(sql, recent->evicted.at[i]) || !host_ok(&sql->host))
      return true;
  }
  if (!is_writing && sqlite3_get_autocommit(sql->db))
    recent->evicted.count = 0;
  return false;
}

Snapshot *load_recents(Index *index) {
  Sql *sql = &index->sql;
  for (size_t i = 0; index->is_new_statement && i < index->recents.count; i++) {
    if (may_be_undone(sql, &index->recents.at[i]))
      drop_recents(index, i);
  }
  index->is_new_statement = false;
  sqlite3_stmt *latest =
      sql_kept(sql, "SELECT rowid, stamp FROM {db}.{changes} ORDER BY rowid DESC LIMIT 1");
  const bool has_changes = sql_step(sql, latest);
  const Recent now = {.last = has_changes ? sqlite3_column_int64(latest, 0) : 0,
                      .stamp = has_changes ? sqlite3_column_int64(latest, 1) : 0};
  if (now.last > INT64_MAX / 2) // at the end of its range, SQLite picks rowids by chance
    host_fail(&sql->host, STATUS_DAMAGED);
  bool is_current = !has_changes && index->state.format == INDEX_FORMAT;
  for (; index->recents.count; drop_recents(index, index->recents.count - 1)) {
    const Recent *top = &index->recents.at[index->recents.count - 1];
    if (top->last == now.last && top->stamp == now.stamp) {
      is_current = true;
      break;
    }
    if (top->last < now.last && is_still_noted(sql, top))
      break;
  }
  if (!is_current && host_ok(&sql->host))
    add_recent(index, now);
  return host_ok(&sql->host) ? newest_snapshot(index) : NULL;
}
