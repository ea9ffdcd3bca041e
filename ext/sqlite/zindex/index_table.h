// An index as SQLite holds it, and how other parts of zfunc get at one by its name.
#ifndef ZFUNC_ZINDEX_INDEX_TABLE_H
#define ZFUNC_ZINDEX_INDEX_TABLE_H

#include "sqlite/zindex/index.h"

typedef enum {
  INDEX_KEY,
  INDEX_SCORE,
  INDEX_MISSING,
  INDEX_FOUND,
  INDEX_CORRECTED,
  INDEX_QUERY,
  INDEX_TOP,
  INDEX_OPTIONS,
  INDEX_TOTAL,
} IndexColumn;

typedef struct {
  sqlite3_vtab base;
  Index index;
  // The last cursor that was opened, until it is used. A correlated subquery opens one for each
  // outer row, and then closes the old one, which leaves its answer to it.
  struct IndexCursor *heir;
  // automatic.c
  struct Watcher *watcher; // which the module holds for as long as it has tables
  bool is_enlisting;
  bool stores_at_commit;
  int64_t failed_at;     // so many logged changes
  uint64_t failed_state; // its checksum
} IndexTable;

// index_enter and index_leave, with their errors left in the table. The first gives a result code.
PRIVATE int index_table_enter(IndexTable *table);
PRIVATE int index_table_leave(IndexTable *table);

// Starts zeroed.
typedef LIST_OF(char *) NameList;

PRIVATE void name_list_free(NameList *names);

// In the order in which SQLite looks for a table.
PRIVATE void list_databases(Sql *sql, NameList *names);

// During a commit. A statement that changes rows and commits by itself sets changes() afterwards,
// but COMMIT, CREATE TABLE AS and the closing of a blob do not.
PRIVATE bool is_about_to_set_changes(Sql *sql);

// Those in `sql`'s database.
PRIVATE void list_indexes(Sql *sql, NameList *names);

#endif
