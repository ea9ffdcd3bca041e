// Only neighbours are merged, so segments stay in the order of their age. Each is kept several
// times as large as all newer ones together, so there are few, and a row is merged a few times.
#include "index/merge_policy.h"

enum {
  GROWTH = 2,
  DELETED_SHARE = 4, // a segment is rewritten when one row in so many is deleted
  WORK_PER_COMMIT = 1 << 17,
};

// In occurrences, roughly.
static uint64_t work_to_merge(const SegmentView *view) {
  enum { PER_ROW = 4, PER_SEGMENT = 64 };
  const uint64_t rows = view->segment->row_count - view->deleted_count;
  return view->live.all_words + PER_ROW * rows + PER_SEGMENT;
}

uint64_t merge_work_after(const Segment *added) {
  enum { MERGES_PER_ROW = 8 };
  return WORK_PER_COMMIT + MERGES_PER_ROW * (added->totals.all_words + added->row_count);
}

// The first of the newest segments that should be merged, from `lowest` on, or their count.
static size_t first_to_merge(const Snapshot *snapshot, size_t lowest, uint64_t most_work) {
  size_t first = snapshot->count;
  uint64_t newer = 0;
  for (size_t i = snapshot->count; i-- > lowest;) {
    const SegmentView *view = &snapshot->views[i];
    const uint64_t work = work_to_merge(view);
    if (newer + work > most_work)
      break;
    if (work <= GROWTH * newer || view->deleted_count > view->segment->row_count / DELETED_SHARE)
      first = i;
    newer += work;
  }
  return first;
}

// For a merge that took several transactions. Its rows are live where those of its inputs still
// are.
static void delete_since_start(Host *host, const SegmentView *inputs, size_t count,
                               SegmentView *output) {
  RowBlock rows = {0};
  RowBlock output_rows = {0};
  RowBlock newer_rows = {0};
  for (size_t i = 0; i < count; i++) {
    const Segment *segment = inputs[i].segment;
    for (size_t word = 0; inputs[i].deleted && 64 * word < segment->row_count; word++) {
      for (uint64_t bits = inputs[i].deleted[word]; bits && host_spend(host, 64);
           bits &= bits - 1) {
        const int64_t id =
            segment_id_of(host, segment, (Docid)(64 * word + lowest_bit(bits)), &rows);
        Docid docid = 0;
        size_t newer = i + 1;
        while (newer < count && !view_find_id(host, &inputs[newer], id, &newer_rows, &docid))
          newer++;
        if (newer == count && view_find_id(host, output, id, &output_rows, &docid))
          view_delete(host, output, docid, &output_rows);
      }
    }
  }
  block_release(&rows.block);
  block_release(&output_rows.block);
  block_release(&newer_rows.block);
  view_write_deleted(host, output, NULL);
}

// A merge that is done has no inputs afterwards.
static void advance_merge(Host *host, Destination *destination, Snapshot *snapshot, size_t first,
                          Merge *merge, uint64_t work) {
  const bool is_resumed = merge->phase != MERGE_ROWS;
  merge_advance(host, destination, snapshot->views + first, merge, work);
  Segment *segment =
      merge->phase == MERGE_DONE ? segment_open(host, destination->home, merge->output) : NULL;
  if (!segment)
    return;
  SegmentView output = {.segment = segment, .live = segment->totals};
  if (is_resumed)
    delete_since_start(host, snapshot->views + first, merge->input_count, &output);
  snapshot_replace(snapshot, first, merge->input_count, output);
  merge->input_count = 0;
}

// Each step of a merge reads all ids again, so a larger one takes larger steps.
static void advance_large_merge(Host *host, Destination *destination, Snapshot *snapshot,
                                Manifest *manifest, uint64_t work) {
  enum { ROWS_PER_WORK = 4 };
  uint64_t rows = 0;
  for (size_t i = 0; i < manifest->merge.input_count; i++)
    rows += snapshot->views[manifest->first_input + i].segment->row_count;
  advance_merge(host, destination, snapshot, manifest->first_input, &manifest->merge,
                work > rows / ROWS_PER_WORK ? work : rows / ROWS_PER_WORK);
}

bool merge_as_needed(Host *host, Destination *destination, Snapshot *snapshot, Manifest *manifest,
                     uint64_t work) {
  Merge *large = &manifest->merge;
  const bool was_under_way = large->input_count > 0;
  if (was_under_way)
    advance_large_merge(host, destination, snapshot, manifest, work);
  const size_t lowest = large->input_count ? manifest->first_input + large->input_count : 0;
  const bool is_crowded = snapshot->count >= SEGMENTS_MAX / 2;
  const size_t first = first_to_merge(snapshot, lowest, is_crowded ? UINT64_MAX : work);
  const size_t first_large = was_under_way ? first : first_to_merge(snapshot, 0, UINT64_MAX);
  if (first_large == snapshot->count || !host_ok(host))
    return was_under_way;
  Merge merge = {.input_count = snapshot->count - first_large};
  if (first_large == first) {
    advance_merge(host, destination, snapshot, first, &merge, UINT64_MAX);
  } else {
    manifest->first_input = first_large;
    *large = merge;
    advance_large_merge(host, destination, snapshot, manifest, work);
  }
  return true;
}
