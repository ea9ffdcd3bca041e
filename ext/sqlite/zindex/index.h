// What a connection keeps of one index, and how that follows the database.
//
// On the stored segments lie segments in memory, with the present text of the rows that the
// triggers have noted. Each search first checks that all of them still hold, which takes three
// small reads.
#ifndef ZFUNC_ZINDEX_INDEX_H
#define ZFUNC_ZINDEX_INDEX_H

#include "index/builder.h"
#include "rank/scorer.h"
#include "sqlite/zindex/storage.h"

typedef LIST_OF(int64_t) IdList;

// The changes from one rowid of {changes} to another. A rollback takes away the last, and since its
// stamp is random, no later change can pass for it. But a rollback can also undo what was not
// noted.
typedef struct {
  Layer *layer;
  int64_t first;
  int64_t last;
  int64_t stamp;
  bool is_mid_write; // so it may have a change whose trigger had yet to run
  IdList evicted;    // the rows that REPLACE has taken away, until that is known to be committed
} Recent;

typedef struct {
  RowSource source;
  Sql sql;
  ContentTable declared;
  BlockTable blocks;
  RowReader rows;
  BlockCache cache;
  ScorerMemory scorer;
  bool is_busy; // in a call, from which a trigger of a stranger's might call again
  bool knows_schema;
  int64_t schema_version;
  bool trusts_copies; // which keep the keys, unless they are rowids or the copy is a migration's
  bool needs_audit;
  bool is_audited;       // since the schema changed
  bool is_new_statement; // since the recent changes were last read
  Layer *stored;
  LIST_OF(Recent) recents;
  Stack *stack; // of all those, or NULL
} Index;

// For the arguments of xConnect. Reads nothing, so that a damaged index can be rebuilt or dropped.
// Close it after a failure too.
PRIVATE void index_open(Index *index, sqlite3 *db, const Kernel *kernel, int argc,
                        const char *const *argv);
PRIVATE void index_close(Index *index);

// Each call from SQLite that may run SQL stands between these two. The second gives its result.
PRIVATE bool index_enter(Index *index);
PRIVATE int index_leave(Index *index, char **message);

// Forgets all that was read.
PRIVATE void index_forget(Index *index);

// Brings `stored` up to date, or all. Both refuse if the index has lost track of its table.
PRIVATE bool index_load_stored(Index *index);
PRIVATE Stack *index_present_stack(Index *index);

// Whether the present stack has each row of the table as it is.
PRIVATE bool index_audit(Index *index, const Stack *stack);

PRIVATE Workshop index_workshop(Index *index, Store *store, uint32_t next_number);

// A segment with the rows that were changed from that rowid of {changes} on. Adds to `evicted`,
// unless that is NULL, those that have gone without a note.
PRIVATE SegmentName index_build_changes(Index *index, Workshop *workshop, int64_t first,
                                        IdList *evicted);

#endif
