// Makes what a connection keeps of an index follow the database. Each search first checks that all
// of it still holds, which takes three small reads.
#ifndef ZFUNC_ZINDEX_PRESENT_H
#define ZFUNC_ZINDEX_PRESENT_H

#include "sqlite/zindex/index.h"

// Brings `state` and `stored` up to date. Refuses if the index has lost track of its table.
PRIVATE bool index_load_stored(Index *index);

// The same, with the recent changes on top. It lasts until the next call. NULL on failure.
PRIVATE Snapshot *index_present_snapshot(Index *index);

// Whether the stored segments of an earlier snapshot can still be read.
PRIVATE bool index_still_has(Index *index, const Snapshot *snapshot);

// Whether a snapshot has each row of the table as it is.
PRIVATE bool index_audit(Index *index, const Snapshot *snapshot);

#endif
