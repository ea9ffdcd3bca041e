// New blocks come first, then the state that lists them, and only then does anything go.
#include "sqlite/zindex/storing.h"

#include "base/sort.h"
#include "index/merge_policy.h"
#include "sqlite/zindex/evictions.h"
#include "sqlite/zindex/present.h"
#include "sqlite/zindex/recents.h"
#include "sqlite/zindex/schema.h"

// The numbers of the segments that are listed or being merged, rising. Returns how many.
static size_t list_numbers(Host *host, const Manifest *manifest, Keyed numbers[SEGMENTS_MAX + 1]) {
  size_t count = 0;
  for (; count < manifest->count; count++)
    numbers[count] = (Keyed){manifest->segments[count].name.number, 0};
  if (manifest->merge.input_count)
    numbers[count++] = (Keyed){manifest->merge.output.number, 0};
  sort_keyed(host, numbers, count);
  return count;
}

static void erase_unlisted(Index *index, const Manifest *manifest) {
  Host *host = &index->sql.host;
  Store *store = &index->blocks.store;
  Keyed numbers[SEGMENTS_MAX + 1];
  const size_t count = list_numbers(host, manifest, numbers);
  uint64_t from = 1; // after the setting
  for (size_t i = 0; i <= count && host_ok(host); i++) {
    const uint32_t next = i < count ? (uint32_t)numbers[i].key : SEGMENT_NUMBER_MAX;
    if (from < block_number(next, 0, 0))
      store->erase(store, host, from, block_number(next, 0, 0));
    from = block_number(next + 1, 0, 0);
  }
}

// Takes over the hold on the snapshot, which is NULL after a failure.
static void store_state(Index *index, Snapshot *snapshot, Manifest *manifest) {
  Sql *sql = &index->sql;
  if (host_ok(&sql->host)) {
    snapshot_list(snapshot, manifest);
    note_evictions(index, snapshot, manifest);
    state_write(sql, &index->source.layout, manifest);
    erase_unlisted(index, manifest);
    changes_clear(sql);
  }
  drop_recents(index, 0);
  snapshot_release(index->stored);
  index->stored = host_ok(&sql->host) ? snapshot : NULL;
  snapshot_release(index->stored ? NULL : snapshot);
}

static void store_table(Index *index, uint32_t first_number) {
  Host *host = &index->sql.host;
  Destination destination = index_destination(index, &index->blocks.store, first_number);
  keys_renumber(&index->sql);
  Snapshot *snapshot = snapshot_without(host, &(Snapshot){.count = 0}, &(IdList){0});
  Segment *segment = build_table(index, &destination);
  if (segment)
    snapshot_append(snapshot, segment);
  store_state(index, snapshot, &(Manifest){.count = 0});
}

void store_anew(Index *index) {
  index_forget(index);
  schema_install(&index->sql);
  store_table(index, 1);
}

// So that format 1 stays whole until the new state is written.
static uint32_t number_above_all_blocks(Sql *sql) {
  const uint64_t last =
      (uint64_t)sql_number(sql, sql_kept(sql, "SELECT max(number) FROM {db}.{blocks}"));
  return (uint32_t)smaller((size_t)(last / block_number(1, 0, 0) % UINT32_MAX),
                           SEGMENT_NUMBER_MAX - 1) +
         1;
}

static uint32_t first_free_number(Index *index) {
  if (index->state.format < INDEX_FORMAT)
    return number_above_all_blocks(&index->sql);
  Keyed numbers[SEGMENTS_MAX + 1];
  const size_t count = list_numbers(&index->sql.host, &index->state.manifest, numbers);
  return count ? (uint32_t)numbers[count - 1].key + 1 : 1;
}

void store_again(Index *index) {
  Sql *sql = &index->sql;
  const bool is_old = schema_has_tables(sql) &&
                      sql_number(sql, sql_kept(sql, "SELECT format FROM {db}.{state}")) == 1;
  const uint32_t number = is_old ? number_above_all_blocks(sql) : SEGMENT_NUMBER_MAX;
  index_forget(index);
  if (number > SEGMENT_NUMBER_MAX / 2)
    store_anew(index);
  else
    store_table(index, number);
}

// Gives the stored snapshot with the changes, and how much merging they allow.
static Snapshot *add_changes(Index *index, Destination *destination, uint64_t *work) {
  Host *host = &index->sql.host;
  IdList ids = {0};
  log_evictions(index);
  changes_read(&index->sql, INT64_MIN, &ids, NULL);
  Snapshot *snapshot = snapshot_without(host, index->stored, &ids);
  Segment *segment = build_rows(index, destination, &ids, NULL);
  host_free(ids.at);
  if (!segment)
    return snapshot;
  for (size_t i = 0; i < snapshot->count; i++)
    view_write_deleted(host, &snapshot->views[i], index->stored->views[i].deleted);
  *work = merge_work_after(segment);
  snapshot_append(snapshot, segment);
  return snapshot;
}

void store_changes(Index *index, bool merges_fully) {
  Host *host = &index->sql.host;
  if (!index_load_stored(index) || !rows_are_visible(&index->sql))
    return;
  const bool is_old = index->state.format < INDEX_FORMAT;
  if (index->needs_audit && !is_old && !index_present_snapshot(index))
    return;
  const uint32_t number = first_free_number(index);
  // Numbers run out after years of nothing but storing, and no state that we wrote is so full.
  if (number > SEGMENT_NUMBER_MAX / 2 || index->stored->count == SEGMENTS_MAX) {
    store_anew(index);
    return;
  }
  Manifest manifest = index->state.manifest;
  if (!is_old && !changes_logged(&index->sql) && !manifest.merge.input_count &&
      !index->needs_audit && manifest.checked_schema == (uint32_t)index->schema_version)
    return;
  segments_erase(host, &index->blocks.store, number, SEGMENT_NUMBER_MAX); // left by a failure
  if (is_old) {
    store_table(index, number);
    return;
  }
  Destination destination = index_destination(index, &index->blocks.store, number);
  uint64_t work = 0;
  Snapshot *snapshot = add_changes(index, &destination, &work);
  while (
      host_ok(host) &&
      merge_as_needed(host, &destination, snapshot, &manifest, merges_fully ? UINT64_MAX : work) &&
      merges_fully)
    continue;
  store_state(index, snapshot, &manifest);
}
