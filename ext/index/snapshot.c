// Segments are shared, and bitmaps of deleted rows are copied: a million rows take a few
// microseconds.
#include "index/snapshot.h"

static Snapshot *snapshot_new(Host *host, size_t room) {
  Snapshot *snapshot =
      host_ok(host) ? host_zeroed(host, 1, sizeof *snapshot + room * sizeof(SegmentView)) : NULL;
  if (snapshot)
    snapshot->holders = 1;
  return snapshot;
}

static Snapshot *unless_failed(const Host *host, Snapshot *snapshot) {
  if (host_ok(host))
    return snapshot;
  snapshot_release(snapshot);
  return NULL;
}

static void view_close(SegmentView *view) {
  segment_release(view->segment);
  host_free(view->deleted);
}

Snapshot *snapshot_hold(Snapshot *snapshot) {
  if (snapshot)
    snapshot->holders++;
  return snapshot;
}

void snapshot_release(Snapshot *snapshot) {
  if (!snapshot || --snapshot->holders > 0)
    return;
  for (size_t i = 0; i < snapshot->count; i++)
    view_close(&snapshot->views[i]);
  host_free(snapshot);
}

static SegmentView copy_of_view(Host *host, SegmentView view) {
  const size_t size = bitmap_words(view.segment->row_count) * sizeof(uint64_t);
  uint64_t *deleted = view.deleted ? host_resize(host, NULL, size, 1) : NULL;
  view.deleted = deleted ? memcpy(deleted, view.deleted, size) : NULL;
  view.segment->holders++;
  return view;
}

static bool is_view_of(const SegmentView *view, const ListedSegment *listed) {
  const SegmentName name = view->segment->name;
  return name.number == listed->name.number && name.digest == listed->name.digest &&
         view->deleted_digest == listed->deleted_digest;
}

// Searches take a bit of memory for each row, so a directory is not believed that claims more of
// them than there are blocks for.
static void check_row_count(Host *host, const Segment *segment) {
  enum { ROWS_BELIEVED = 1 << 22 };
  RowBlock rows = {0};
  if (segment->row_count > ROWS_BELIEVED)
    rows_load(host, segment, segment->row_count - 1, &rows);
  block_release(&rows.block);
}

static SegmentView load_view(Host *host, SegmentHome home, const ListedSegment *listed,
                             const Snapshot *earlier) {
  for (size_t i = 0; earlier && i < earlier->count; i++) {
    if (is_view_of(&earlier->views[i], listed))
      return copy_of_view(host, earlier->views[i]);
  }
  SegmentView view = {segment_open(host, home, listed->name), NULL, listed->deleted_count,
                      listed->deleted_digest, listed->live};
  if (view.segment)
    check_row_count(host, view.segment);
  if (view.segment && host_ok(host))
    view_read_deleted(host, &view);
  return view;
}

Snapshot *snapshot_load(Host *host, SegmentHome home, const Manifest *manifest,
                        const Snapshot *earlier) {
  Snapshot *snapshot = snapshot_new(host, manifest->count);
  for (; snapshot && snapshot->count < manifest->count && host_ok(host); snapshot->count++)
    snapshot->views[snapshot->count] =
        load_view(host, home, &manifest->segments[snapshot->count], earlier);
  return unless_failed(host, snapshot);
}

Snapshot *snapshot_without(Host *host, const Snapshot *snapshot, const IdList *ids) {
  Snapshot *copy = snapshot_new(host, snapshot->count + 1);
  RowBlock rows = {0};
  while (copy && copy->count < snapshot->count && host_ok(host)) {
    SegmentView *view = &copy->views[copy->count];
    *view = copy_of_view(host, snapshot->views[copy->count++]);
    Docid docid = 0;
    for (size_t i = 0; i < ids->count && host_spend(host, 8); i++) {
      if (view_find_id(host, view, ids->at[i], &rows, &docid))
        view_delete(host, view, docid, &rows);
    }
  }
  block_release(&rows.block);
  return unless_failed(host, copy);
}

void snapshot_append(Snapshot *snapshot, Segment *segment) {
  if (segment->row_count)
    snapshot->views[snapshot->count++] = (SegmentView){.segment = segment, .live = segment->totals};
  else
    segment_release(segment);
}

void snapshot_replace(Snapshot *snapshot, size_t first, size_t count, SegmentView view) {
  SegmentView *views = snapshot->views + first;
  const size_t added = view.segment->row_count > 0;
  for (size_t i = 0; i < count; i++)
    view_close(&views[i]);
  memmove(views + added, views + count, (snapshot->count - first - count) * sizeof *views);
  snapshot->count -= count - added;
  if (added)
    *views = view;
  else
    view_close(&view);
}

bool snapshot_is_listed(const Snapshot *snapshot, const Manifest *manifest) {
  bool is_listed = snapshot && snapshot->count == manifest->count;
  for (size_t i = 0; is_listed && i < manifest->count; i++)
    is_listed = is_view_of(&snapshot->views[i], &manifest->segments[i]);
  return is_listed;
}

void snapshot_list(const Snapshot *snapshot, Manifest *manifest) {
  for (manifest->count = 0; manifest->count < snapshot->count; manifest->count++) {
    const SegmentView *view = &snapshot->views[manifest->count];
    manifest->segments[manifest->count] =
        (ListedSegment){view->segment->name, view->deleted_count, view->deleted_digest, view->live};
  }
}

Totals snapshot_totals(const Snapshot *snapshot) {
  Totals totals = {0};
  for (size_t i = 0; i < snapshot->count; i++)
    totals = totals_plus(totals, snapshot->views[i].live);
  return totals;
}

uint64_t snapshot_live_rows(const Snapshot *snapshot) {
  uint64_t rows = 0;
  for (size_t i = 0; i < snapshot->count; i++)
    rows += snapshot->views[i].segment->row_count - snapshot->views[i].deleted_count;
  return rows;
}
