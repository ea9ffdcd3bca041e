// What an index keeps in its own tables: blocks, the state, and the log of changes.
#ifndef ZFUNC_ZINDEX_OWN_TABLES_H
#define ZFUNC_ZINDEX_OWN_TABLES_H

#include "index/manifest.h"
#include "sqlite/sql.h"

// Ends a message about what `rebuild` mends.
#define RUN_REBUILD "; run INSERT INTO {index}({name}) VALUES ('rebuild')"

typedef struct {
  Store store;
  Sql *sql;
} BlockTable;

PRIVATE BlockTable block_table(Sql *sql);

typedef struct {
  int64_t format;
  Manifest manifest;  // empty in format 1
  uint64_t checksum;  // of what is stored of it, in either format
  bool may_be_copied; // the table's rows, since the state was written
} State;

PRIVATE bool state_read(Sql *sql, const Layout *layout, State *state);
PRIVATE void state_write(Sql *sql, const Layout *layout, const Manifest *manifest);

// Writes the state's row over itself so many times, which makes that the result of changes().
PRIVATE void state_rewrite(Sql *sql, int times);

// As many rows as the parameter ?1 says, for a statement that selects FROM times.
#define WITH_TIMES                                                                                 \
  "WITH RECURSIVE times(i) AS (SELECT 1 WHERE ?1 > 0 UNION ALL SELECT i + 1 FROM times WHERE i < " \
  "?1) "

// Whether changes wait for `optimize`.
PRIVATE bool is_set_manual(Sql *sql);
PRIVATE void set_manual(Sql *sql, bool is_manual);

// How many changes the log has, perhaps several for a row.
PRIVATE int64_t changes_logged(Sql *sql);

// As the trigger on DELETE does.
PRIVATE void changes_log_gone(Sql *sql, const IdList *ids);

// The rising ids that were changed from that rowid of the log on. Adds those of them that should
// still be in the table to `present`, unless that is NULL.
PRIVATE void changes_read(Sql *sql, int64_t first, IdList *ids, IdList *present);

#endif
