// The cursors of the virtual table: its searches.
#ifndef ZFUNC_ZINDEX_CURSOR_H
#define ZFUNC_ZINDEX_CURSOR_H

#include "sqlite/zindex/index_table.h"

PRIVATE int zindex_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened);
PRIVATE int zindex_close(sqlite3_vtab_cursor *base);
PRIVATE int zindex_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                          sqlite3_value **argv);
PRIVATE int zindex_next(sqlite3_vtab_cursor *base);
PRIVATE int zindex_eof(sqlite3_vtab_cursor *base);
PRIVATE int zindex_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
PRIVATE int zindex_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

// SQLite has no call that gives a virtual table by its name. So a statement passes a pointer in
// place of a query, through which the table hands itself out, and keeps it alive.
typedef struct {
  sqlite3_stmt *statement;
  IndexTable *table;
} BorrowedIndex;

#define BORROWING "zfunc borrowed index"

// For `sql`'s database and name. The table is NULL on failure. Finalize the statement in any case.
PRIVATE BorrowedIndex borrow_index(Sql *sql);

#endif
