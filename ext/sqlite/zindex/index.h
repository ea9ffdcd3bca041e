// What a connection keeps of one index. On the stored segments lie segments in memory, with the
// present text of the rows that the triggers have noted.
#ifndef ZFUNC_ZINDEX_INDEX_H
#define ZFUNC_ZINDEX_INDEX_H

#include "index/builder.h"
#include "query/search.h"
#include "sqlite/zindex/declaration.h"
#include "sqlite/zindex/own_tables.h"
#include "sqlite/zindex/rows.h"

// The changes up to one rowid of the log. A rollback takes away the last, and since its stamp is
// random, no later change can pass for it. But a rollback can also undo what was not noted.
typedef struct {
  Snapshot *snapshot; // with all that lies under them
  int64_t last;
  int64_t stamp;
  uint64_t rows;
  bool is_mid_write; // so it may have a change whose trigger had yet to run
  IdList evicted;    // the rows that REPLACE has taken away, until that is known to be committed
} Recent;

// Tells whether the database may have changed, by this connection or another.
typedef struct {
  bool is_set;
  uint32_t data_version;
  int total_changes;
} Moment;

typedef struct {
  RowSource source;
  Sql sql;
  Declaration declared;
  BlockTable blocks;
  RowReader rows;
  BlockCache cache;
  SearchMemory memory;
  bool is_busy; // in a call, from which a trigger of a stranger's might call again
  bool knows_schema;
  bool has_lost_track; // of its table, by the last check
  int64_t schema_version;
  bool trusts_copies; // which keep the keys, unless they are rowids or the copy is a migration's
  bool needs_audit;
  bool is_audited;       // since the schema changed
  bool is_new_statement; // since the recent changes were last read
  State state;
  Snapshot *stored;
  LIST_OF(Recent) recents;
  // evictions.c
  Moment counted;
  bool was_whole; // then
  uint64_t rows_checked;
  // synonym_table.c
  Moment synonyms_read;
  Synonyms synonyms;
} Index;

// For the arguments of xConnect. Reads nothing, so that a damaged index can be rebuilt or dropped.
// Close it after a failure too.
PRIVATE void index_open(Index *index, sqlite3 *db, const Kernel *kernel, int argc,
                        const char *const *argv);
PRIVATE void index_close(Index *index);

// Each call from SQLite that may run SQL stands between these two. The second gives its result.
PRIVATE bool index_enter(Index *index);
PRIVATE int index_leave(Index *index, char **message);

PRIVATE void drop_recents(Index *index, size_t kept);

// Forgets all that was read.
PRIVATE void index_forget(Index *index);

PRIVATE Destination index_destination(Index *index, Store *store, uint32_t next_number);

static inline Moment index_moment(const Index *index) {
  return (Moment){true, data_version(index->sql.db, index->sql.database),
                  sqlite3_total_changes(index->sql.db)};
}

static inline bool is_same_moment(Moment a, Moment b) {
  return a.is_set && b.is_set && a.data_version == b.data_version &&
         a.total_changes == b.total_changes;
}

#endif
