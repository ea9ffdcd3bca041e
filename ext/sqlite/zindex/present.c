// Nothing here writes to the database.
#include "sqlite/zindex/present.h"

#include "index/audit.h"
#include "sqlite/zindex/evictions.h"
#include "sqlite/zindex/recents.h"
#include "sqlite/zindex/schema.h"

static bool check_schema(Index *index) {
  Sql *sql = &index->sql;
  const int64_t version = sql_number(sql, sql_kept(sql, "PRAGMA {db}.schema_version"));
  if (!host_ok(&sql->host) || (index->knows_schema && version == index->schema_version))
    return host_ok(&sql->host);
  drop_recents(index, 0);
  index->knows_schema = index->is_audited = false;
  index->counted.is_set = index->synonyms_read.is_set = false;
  if (!schema_find_content(sql, &index->declared.names)) {
    index->has_lost_track = host_ok(&sql->host);
    return sql_refuse(sql, SQLITE_CORRUPT_VTAB,
                      "{index} has lost its triggers on {table}, as happens when a table is made "
                      "anew, so it may have missed changes" RUN_REBUILD);
  }
  if (!schema_has_tables(sql))
    return host_fail(&sql->host, STATUS_DAMAGED);
  index->source.column_names = (const char *const *)sql->content.columns.at;
  index->trusts_copies = sql->content.key_kind != KEY_ROWID && !schema_is_older_than_content(sql);
  index->schema_version = version;
  return index->knows_schema = host_ok(&sql->host);
}

bool index_load_stored(Index *index) {
  Host *host = &index->sql.host;
  State *state = &index->state;
  const uint64_t checksum = state->checksum;
  index->has_lost_track = false;
  if (!check_schema(index) || !state_read(&index->sql, &index->source.layout, state)) {
    drop_recents(index, 0);
    return false;
  }
  index->needs_audit = state->may_be_copied && !index->trusts_copies;
  const bool is_listed = snapshot_is_listed(index->stored, &state->manifest);
  if (!is_listed || state->checksum != checksum)
    drop_recents(index, 0);
  if (!is_listed) {
    Snapshot *loaded = snapshot_load(host, index_destination(index, &index->blocks.store, 0).home,
                                     &state->manifest, index->stored);
    snapshot_release(index->stored);
    index->stored = loaded;
  }
  return host_ok(host);
}

bool index_still_has(Index *index, const Snapshot *snapshot) {
  State state;
  if (!state_read(&index->sql, &index->source.layout, &state))
    return false;
  for (size_t i = 0; i < snapshot->count && !snapshot->views[i].segment->owns_store; i++) {
    const SegmentName name = snapshot->views[i].segment->name;
    if (i >= state.manifest.count || state.manifest.segments[i].name.number != name.number ||
        state.manifest.segments[i].name.digest != name.digest)
      return false;
  }
  return true;
}

bool index_audit(Index *index, const Snapshot *snapshot) {
  Audit *audit = audit_new(&index->sql.host, snapshot, &index->source.layout);
  if (!audit)
    return false;
  sqlite3_stmt *scan = rows_scan(&index->sql);
  for (Row row; rows_next(&index->rows, scan, &row);)
    audit_row(audit, &row);
  sqlite3_finalize(scan);
  return audit_finish(audit);
}

Snapshot *index_present_snapshot(Index *index) {
  Sql *sql = &index->sql;
  Snapshot *snapshot = index_load_stored(index) ? load_recents(index) : NULL;
  // Most copies are true, and most tables have no gaps between their rowids, and so keep them.
  if (snapshot && index->needs_audit && !index->is_audited) {
    index->is_audited = index_audit(index, snapshot);
    index->has_lost_track = !index->is_audited && host_ok(&sql->host);
    if (!index->is_audited)
      sql_refuse(
          sql, SQLITE_CORRUPT_VTAB,
          sql->content.key_kind == KEY_ROWID
              ? "the rowids of {table} were renumbered, as VACUUM and dumps do where there is no "
                "primary key of one column" RUN_REBUILD
              : "{index} has missed a change, as {table} was made anew" RUN_REBUILD);
  }
  if (!host_ok(&sql->host))
    return NULL;
  watch_evictions(index);
  return snapshot;
}
