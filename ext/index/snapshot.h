// The segments that a search sees, with their deleted rows. Each id is live in at most one of them.
//
// A snapshot that has several holders never changes. A later one shares its segments.
#ifndef ZFUNC_SNAPSHOT_H
#define ZFUNC_SNAPSHOT_H

#include "analysis/endings.h"
#include "index/manifest.h"

typedef struct {
  size_t holders;
  bool knows_languages; // which the first search that needs them finds out
  Languages languages;
  size_t count;
  SegmentView views[]; // the oldest first
} Snapshot;

// Both give NULL on failure, and otherwise one that only the caller holds.

// Takes what it can from an earlier snapshot, which may be NULL.
PRIVATE Snapshot *snapshot_load(Host *host, SegmentHome home, const Manifest *manifest,
                                const Snapshot *earlier);

// A copy without the rows that have these ids, and with room for one more segment.
PRIVATE Snapshot *snapshot_without(Host *host, const Snapshot *snapshot, const IdList *ids);

// Takes over the caller's hold on the segment. One without rows is left out.
PRIVATE void snapshot_append(Snapshot *snapshot, Segment *segment);

// Puts one segment in the place of several, as the last two do.
PRIVATE void snapshot_replace(Snapshot *snapshot, size_t first, size_t count, SegmentView view);

// Both accept NULL.
PRIVATE Snapshot *snapshot_hold(Snapshot *snapshot);
PRIVATE void snapshot_release(Snapshot *snapshot);

// Whether it is just what a manifest lists.
PRIVATE bool snapshot_is_listed(const Snapshot *snapshot, const Manifest *manifest);
PRIVATE void snapshot_list(const Snapshot *snapshot, Manifest *manifest);

PRIVATE Totals snapshot_totals(const Snapshot *snapshot);
PRIVATE uint64_t snapshot_live_rows(const Snapshot *snapshot); // with those that have no words

static inline bool view_find_id(Host *host, const SegmentView *view, int64_t id, RowBlock *rows,
                                Docid *docid) {
  return segment_find_id(host, view->segment, id, rows, docid) &&
         !bitmap_has(view->deleted, *docid);
}

#endif
