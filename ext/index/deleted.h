// The rows of a segment that were deleted or changed after it was written.
#ifndef ZFUNC_DELETED_H
#define ZFUNC_DELETED_H

#include "index/doc_bitmap.h"
#include "index/segment.h"

// A segment as a search or a merge sees it.
typedef struct {
  Segment *segment;
  uint64_t *deleted; // a bitmap, or NULL if there are none
  uint32_t deleted_count;
  uint64_t deleted_digest; // of the blocks that were written for those
  Totals live;             // of the others
} SegmentView;

// Marks a row that is not yet deleted.
PRIVATE void view_delete(Host *host, SegmentView *view, Docid docid, RowBlock *rows);

// Reads the bitmap, which must have at least `deleted_count` rows. It may have more if storing
// failed halfway, and those are then still among the waiting changes.
PRIVATE void view_read_deleted(Host *host, SegmentView *view);

// Writes the parts of the bitmap that differ from an earlier one, which may be NULL.
PRIVATE void view_write_deleted(Host *host, SegmentView *view, const uint64_t *before);

#endif
