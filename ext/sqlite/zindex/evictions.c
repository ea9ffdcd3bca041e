// What a count has shown holds until the database changes.
#include "sqlite/zindex/evictions.h"

#include "sqlite/zindex/recents.h"

static bool source_is_evicted(RowSource *source, int64_t id) {
  Index *index = (Index *)source;
  index->rows_checked++;
  return !rows_have(&index->sql, id);
}

void watch_evictions(Index *index) {
  const Manifest *manifest = &index->state.manifest;
  bool is_whole = manifest->is_exact &&
                  manifest->checked_schema == (uint32_t)index->schema_version &&
                  !index->sql.content.has_unique;
  if (!is_whole && index->counted.is_set) {
    index->counted.is_set = is_same_moment(index->counted, index_moment(index));
    is_whole = index->counted.is_set && index->was_whole;
  }
  index->source.is_evicted = is_whole ? NULL : source_is_evicted;
}

bool must_check_rows(Index *index, uint64_t count) {
  enum { ROWS_COUNTED_PER_CHECK = 32, CHECKS_WITHOUT_THOUGHT = 100 };
  const Snapshot *snapshot = newest_snapshot(index);
  if (!index->source.is_evicted || !snapshot)
    return index->source.is_evicted != NULL;
  const uint64_t rows = snapshot_live_rows(snapshot);
  // Within a write, the table may be ahead of the log, and a rollback would not show.
  if (index->counted.is_set ||
      index->rows_checked + count < CHECKS_WITHOUT_THOUGHT + rows / ROWS_COUNTED_PER_CHECK ||
      is_in_write_statement(index->sql.db))
    return true;
  index->rows_checked = 0;
  index->was_whole = rows_count(&index->sql) == rows && host_ok(&index->sql.host);
  index->counted = index_moment(index);
  index->counted.is_set = sqlite3_get_autocommit(index->sql.db);
  index->source.is_evicted = index->was_whole ? NULL : source_is_evicted;
  return !index->was_whole;
}

// Rises by one whenever the number has grown by about a fifth.
static uint64_t size_class(uint64_t rows) {
  enum { CLASSES_PER_DOUBLING = 4 };
  uint64_t doublings = 0;
  for (; rows >= 2 * (uint64_t)CLASSES_PER_DOUBLING; rows /= 2)
    doublings++;
  return CLASSES_PER_DOUBLING * doublings + rows;
}

// The table is counted only when the index may have grown by a fifth, so each row pays little.
void log_evictions(Index *index) {
  enum { EVICTED_SHARE = 8 };
  Sql *sql = &index->sql;
  const Snapshot *snapshot = index->stored;
  const uint64_t stored = snapshot_live_rows(snapshot);
  const uint64_t most = stored + (uint64_t)changes_logged(sql);
  if ((index->state.manifest.is_exact && !sql->content.has_unique) ||
      size_class(most) == size_class(stored) || most - most / EVICTED_SHARE <= rows_count(sql))
    return;
  RowBlock rows = {0};
  IdList evicted = {0};
  for (size_t i = 0; i < snapshot->count; i++) {
    const SegmentView *view = &snapshot->views[i];
    for (Docid docid = 0; docid < view->segment->row_count && host_ok(&sql->host); docid++) {
      const int64_t id = segment_id_of(&sql->host, view->segment, docid, &rows);
      if (!bitmap_has(view->deleted, docid) && !rows_have(sql, id))
        ids_append(&sql->host, &evicted, id);
    }
  }
  block_release(&rows.block);
  changes_log_gone(sql, &evicted);
  host_free(evicted.at);
}

void note_evictions(Index *index, const Snapshot *snapshot, Manifest *manifest) {
  Sql *sql = &index->sql;
  const uint32_t version = (uint32_t)sql_number(sql, sql_kept(sql, "PRAGMA {db}.schema_version"));
  if (manifest->checked_schema != version || sql->content.has_unique)
    manifest->is_exact =
        !sql->content.has_unique && rows_count(sql) == snapshot_live_rows(snapshot);
  manifest->checked_schema = version;
}
