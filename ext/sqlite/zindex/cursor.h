// The reading side of the virtual table: its plans and its cursors.
#ifndef ZFUNC_ZINDEX_CURSOR_H
#define ZFUNC_ZINDEX_CURSOR_H

#include "sqlite/zindex/answer.h"

// A string argument needs the type BLOB, or SQLite turns '007' into 7.
#define INDEX_COLUMNS                                                                              \
  "CREATE TABLE x(key BLOB, score REAL, missing INTEGER, found TEXT, corrected TEXT,"              \
  " {name} BLOB HIDDEN, z_top HIDDEN)"

typedef enum {
  INDEX_KEY,
  INDEX_SCORE,
  INDEX_MISSING,
  INDEX_FOUND,
  INDEX_CORRECTED,
  INDEX_QUERY,
  INDEX_TOP,
} IndexColumn;

typedef struct {
  sqlite3_vtab base;
  Index index;
  // The last cursor that was opened, until it is used. A correlated subquery opens one for each
  // outer row, and then closes the old one, which leaves its answer to it.
  struct IndexCursor *heir;
} IndexTable;

// index_enter and index_leave, with their errors left in the table. The first gives a result code.
PRIVATE int index_table_enter(IndexTable *table);
PRIVATE int index_table_leave(IndexTable *table);

PRIVATE int zindex_best_index(sqlite3_vtab *table, sqlite3_index_info *plan);
PRIVATE int zindex_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened);
PRIVATE int zindex_close(sqlite3_vtab_cursor *base);
PRIVATE int zindex_filter(sqlite3_vtab_cursor *base, int given, const char *unused, int argc,
                          sqlite3_value **argv);
PRIVATE int zindex_next(sqlite3_vtab_cursor *base);
PRIVATE int zindex_eof(sqlite3_vtab_cursor *base);
PRIVATE int zindex_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
PRIVATE int zindex_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

#endif
