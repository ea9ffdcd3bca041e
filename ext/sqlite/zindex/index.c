// Nothing here writes to the database.
#include "sqlite/zindex/index.h"

#include "index/audit.h"
#include "sqlite/zindex/evictions.h"
#include "sqlite/zindex/recents.h"
#include "sqlite/zindex/schema.h"

// With what scoring keeps, these stay within the 64 and the 256 MB that the manual promises.
enum { CACHE_BUDGET = 48 << 20, BUILD_BUDGET = 96 << 20 };

static bool source_read_row(RowSource *source, int64_t id, Row *row) {
  return rows_read(&((Index *)source)->rows, id, row);
}

void index_open(Index *index, sqlite3 *db, const Kernel *kernel, int argc,
                const char *const *argv) {
  enum { DATABASE = 1, NAME, TABLE };
  Sql *sql = &index->sql;
  sql->db = db;
  sql->host = host_of(db, kernel);
  sql->database = copy_of_name(&sql->host, argv[DATABASE]);
  sql->name = copy_of_name(&sql->host, argv[NAME]);
  read_declaration(sql, &index->declared, (size_t)(argc - TABLE), argv + TABLE, &index->source);
  index->source.read_row = source_read_row;
  index->blocks = block_table(sql);
  index->rows = (RowReader){.sql = sql, .layout = &index->source.layout};
  index->cache.budget = CACHE_BUDGET;
}

void index_forget(Index *index) {
  drop_recents(index, 0);
  snapshot_release(index->stored);
  cache_clear(&index->cache);
  index->stored = NULL;
  index->knows_schema = false;
}

void index_close(Index *index) {
  index_forget(index);
  sql_close(&index->sql);
  declaration_free(&index->declared);
  search_memory_free(&index->memory);
  synonyms_free(&index->synonyms);
  row_reader_free(&index->rows);
  host_free(index->recents.at);
}

bool index_enter(Index *index) {
  const bool was_busy = index->is_busy;
  index->is_busy = true;
  return !was_busy;
}

int index_leave(Index *index, char **message) {
  sql_reset_kept(&index->sql);
  index->is_busy = false;
  if (host_ok(&index->sql.host))
    return SQLITE_OK;
  search_memory_free(&index->memory); // its bitmap may not be empty
  if (index->sql.host.status == STATUS_DAMAGED) {
    index->sql.host.status = STATUS_OK;
    sql_refuse(&index->sql, SQLITE_CORRUPT_VTAB, "{index} is damaged" RUN_REBUILD);
  }
  return sql_take_failure(&index->sql, message);
}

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

static SegmentHome home_in(Index *index, Store *store) {
  return (SegmentHome){store, &index->cache, &index->source.layout};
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
    Snapshot *loaded =
        snapshot_load(host, home_in(index, &index->blocks.store), &state->manifest, index->stored);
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

Destination index_destination(Index *index, Store *store, uint32_t next_number) {
  return (Destination){home_in(index, store), BUILD_BUDGET, next_number};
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
