// SQLite does not undo the start of a command that fails within a transaction. So each writes in an
// order in which every step leaves the index right, or known to need a rebuild.
#include "sqlite/zindex/commands.h"

#include "index/merge.h"
#include "sqlite/arguments.h"
#include "sqlite/zindex/schema.h"

void command_build(Index *index) {
  Sql *sql = &index->sql;
  index_forget(index);
  schema_install(sql);
  Workshop workshop = index_workshop(index, &index->blocks.store, 1);
  sqlite3_stmt *scan = rows_number_and_scan(sql);
  Builder *builder = scan ? builder_new(&sql->host, &workshop) : NULL;
  int64_t id = 0;
  for (const Text *columns = NULL; builder && (columns = rows_next(&index->rows, scan, &id));)
    builder_add_row(builder, id, columns, index->source.columns);
  sqlite3_finalize(scan);
  if (builder)
    state_write(sql, &(Manifest){1, {builder_finish(builder)}});
}

static void rebuild(Index *index) {
  index->knows_schema = false;
  schema_find_content(&index->sql, &index->declared);
  if (host_ok(&index->sql.host))
    command_build(index);
}

static Manifest manifest_of(const Layer *top) {
  Manifest manifest = {.count = top ? top->height + 1 : 0};
  for (; top; top = top->under)
    manifest.names[top->height] = top->segment.name;
  return manifest;
}

static uint32_t count_rows(Host *host, const Workshop *workshop, SegmentName name) {
  Segment segment = {0};
  if (host_ok(host))
    segment_open(host, &segment, workshop->store, workshop->cache, name);
  segment_close(&segment);
  return segment.row_count;
}

static void take_in_changes(Index *index) {
  Host *host = &index->sql.host;
  Store *store = &index->blocks.store;
  Manifest manifest = manifest_of(index->stored);
  const uint32_t unused = manifest.count ? manifest.names[manifest.count - 1].number + 1 : 1;
  if (unused > SEGMENT_NUMBER_MAX / 2) { // which takes years of nothing but this command
    rebuild(index);
    return;
  }
  Workshop workshop = index_workshop(index, store, unused);
  segments_erase(host, store, unused, SEGMENT_NUMBER_MAX); // left by a failure
  SegmentName name = index_build_changes(index, &workshop, INT64_MIN, NULL);
  const size_t merged = layers_to_merge(index->stored, count_rows(host, &workshop, name));
  const size_t kept = manifest.count - merged;
  manifest.names[manifest.count] = name;
  if (merged && host_ok(host))
    name = merge_segments(host, &workshop, manifest.names + kept, merged + 1, !kept);
  manifest.names[kept] = name;
  manifest.count = kept + 1;
  state_write(&index->sql, &manifest);
  segments_erase(host, store, kept ? manifest.names[kept - 1].number + 1 : 0, name.number);
  changes_clear(&index->sql);
}

static void optimize(Index *index) {
  if (!index_load_stored(index) || (index->needs_audit && !index_present_stack(index)))
    return;
  if (sql_run(&index->sql, "SELECT 1 FROM {db}.{changes}")) {
    take_in_changes(index);
  } else if (index->needs_audit) { // so that no connection needs to check that again
    const Manifest manifest = manifest_of(index->stored);
    state_write(&index->sql, &manifest);
  }
}

static void check_integrity(Index *index) {
  Sql *sql = &index->sql;
  index_forget(index);
  const Stack *stack = index_present_stack(index);
  if (stack && rows_have_keys(sql, SQLITE_CORRUPT_VTAB) && !index_audit(index, stack))
    sql_refuse(sql, SQLITE_CORRUPT_VTAB, "{index} has missed a change to {table}" RUN_REBUILD);
}

void command_run(Index *index, Text command) {
  if (text_spells(command, "optimize"))
    optimize(index);
  else if (text_spells(command, "rebuild"))
    rebuild(index);
  else if (text_spells(command, "integrity-check"))
    check_integrity(index);
  else
    sql_refuse_with(&index->sql, SQLITE_ERROR,
                    sqlite3_mprintf("zindex: %Q is not a command; they are optimize, rebuild and "
                                    "integrity-check",
                                    excerpt_of(command).text));
}
