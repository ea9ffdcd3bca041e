// Decides which segments are merged, and how much of that one transaction has to do.
#ifndef ZFUNC_MERGE_POLICY_H
#define ZFUNC_MERGE_POLICY_H

#include "index/snapshot.h"

// How much merging may follow the storing of a segment: some milliseconds' worth, and more after a
// large one, so that merges keep up.
PRIVATE uint64_t merge_work_after(const Segment *added);

// Starts or goes on with merges, in a snapshot that only the caller holds, and notes in the
// manifest what is left under way. Erases nothing. Returns whether it has written anything.
PRIVATE bool merge_as_needed(Host *host, Destination *destination, Snapshot *snapshot,
                             Manifest *manifest, uint64_t work);

#endif
