// Writes segments to the database: all rows, or those that have changed.
//
// SQLite does not undo the start of a command that fails within a transaction. So each writes in an
// order in which every step leaves the index right, or known to need a rebuild.
#ifndef ZFUNC_ZINDEX_STORING_H
#define ZFUNC_ZINDEX_STORING_H

#include "sqlite/zindex/index.h"

// Makes the index's tables and triggers for `sql.content`, and indexes the rows.
PRIVATE void store_anew(Index *index);

// The same for an index that has its triggers. If it fails, one of format 1 is still whole.
PRIVATE void store_again(Index *index);

// Stores the waiting changes, or for format 1 all rows, and merges segments: as far as they should
// be, or only as much as a commit can bear. Refuses if the index has lost track of its table.
PRIVATE void store_changes(Index *index, bool merges_fully);

#endif
