// REPLACE evicts the rows that are in its way without a trigger, so the index may still list them.
//
// That takes a unique index, and most searches know from the state that there is none. The others
// ask the table for each row. Once they have asked for many, it is cheaper to count the table's
// rows: if the index has no more, none was evicted.
#ifndef ZFUNC_ZINDEX_EVICTIONS_H
#define ZFUNC_ZINDEX_EVICTIONS_H

#include "sqlite/zindex/index.h"

// Sets or clears the source's is_evicted, for the present snapshot.
PRIVATE void watch_evictions(Index *index);

// Whether so many rows of the present snapshot would have to be asked for.
PRIVATE bool must_check_rows(Index *index, uint64_t count);

// Before changes are stored. Now and then it logs the evicted rows too, or the index would grow
// with each REPLACE for ever.
PRIVATE void log_evictions(Index *index);

// For a snapshot that is about to be stored, with no changes waiting.
PRIVATE void note_evictions(Index *index, const Snapshot *snapshot, Manifest *manifest);

#endif
