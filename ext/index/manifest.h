// What is stored about an index as a whole: its segments, and a merge that is under way.
#ifndef ZFUNC_MANIFEST_H
#define ZFUNC_MANIFEST_H

#include "index/merge.h"

typedef struct {
  SegmentName name;
  uint32_t deleted_count;
  uint64_t deleted_digest;
  Totals live;
} ListedSegment;

typedef struct {
  // REPLACE takes rows from a table without a trigger, but only where there is a unique index.
  uint32_t checked_schema; // the version of the schema for which this was last found out:
  bool is_exact;           // the segments have no such rows, and can get none
  size_t count;
  ListedSegment segments[SEGMENTS_MAX]; // the oldest first
  size_t first_input;                   // of the merge, which has no inputs if there is none
  Merge merge;
} Manifest;

// Damage includes another layout, or other tokens, than those of now.
PRIVATE bool manifest_read(Host *host, Text stored, const Layout *layout, Manifest *manifest);
PRIVATE void manifest_write(Host *host, const Manifest *manifest, const Layout *layout,
                            ByteList *stored);

#endif
