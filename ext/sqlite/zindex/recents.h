// Indexes in memory the rows whose changes are not yet stored. A search never writes.
#ifndef ZFUNC_ZINDEX_RECENTS_H
#define ZFUNC_ZINDEX_RECENTS_H

#include "sqlite/zindex/index.h"

// After index_load_stored. Gives the newest snapshot, or NULL on failure.
PRIVATE Snapshot *load_recents(Index *index);

static inline Snapshot *newest_snapshot(const Index *index) {
  return index->recents.count ? index->recents.at[index->recents.count - 1].snapshot
                              : index->stored;
}

// These give NULL on failure. The first leaves out the ids that the table lacks, and appends those
// to `absent` unless that is NULL.
PRIVATE Segment *build_rows(Index *index, Destination *destination, const IdList *ids,
                            IdList *absent);
PRIVATE Segment *build_table(Index *index, Destination *destination);

#endif
