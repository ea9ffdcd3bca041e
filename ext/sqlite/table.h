// Table-valued functions. table.c is all that they share with regard to SQLite: plans, arguments
// and cursors. A TableKind adds the rows.
#ifndef ZFUNC_TABLE_H
#define ZFUNC_TABLE_H

#include "base/text.h"
#include "sqlite/api.h"

enum { TABLE_ARGUMENTS_MAX = 4, NO_ORDER = -2 };

// An argument that outlives xFilter.
typedef struct {
  int type; // SQLITE_NULL if it was not given
  sqlite3_int64 integer;
  double real;
  Text text; // for the text and the pattern, also if they are numbers
  Buffer copy;
} Argument;

typedef struct {
  const char *name;
  // The hidden arguments last. A string argument needs the type BLOB, or SQLite turns '007' into 7.
  const char *schema;
  const char *usage;
  int outputs;
  int arguments;
  int required;
  int pos_column;     // the rows come in its order, unless it is NO_ORDER
  bool lacks_pattern; // so the second argument is not searched for

  // `rows` is whatever `create` returns, and serves many starts in turn.
  void *(*create)(sqlite3 *db, const Kernel *kernel);
  void (*destroy)(void *rows);
  // `values` are NULL where not given, and last for this call only.
  int (*start)(void *rows, const Argument *arguments, sqlite3_value **values, char **error);
  // SQLITE_ROW, SQLITE_DONE or a failure.
  int (*next)(void *rows);
  // An output, or the default of an argument that was not given.
  void (*column)(void *rows, sqlite3_context *context, int column);
} TableKind;

typedef struct {
  sqlite3_vtab base;
  const TableKind *kind;
  sqlite3 *db;
  const Kernel *kernel;
  // A correlated subquery opens a new cursor for each outer row, and then closes the old one. The
  // old one leaves its rows here, with their compiled patterns, for as long as a cursor is open.
  void *spare_rows;
  size_t cursors;
} Table;

typedef struct {
  sqlite3_vtab_cursor base;
  void *rows;
  bool at_end;
  uint32_t row_number;
  uint64_t arguments_hash; // 0 until needed
  Host host;
  Argument arguments[TABLE_ARGUMENTS_MAX];
} Cursor;

// Without a kernel, removes it.
PRIVATE int register_table(sqlite3 *db, const TableKind *kind, const Kernel *kernel);

// The methods, for a module whose tables and cursors start with these and have more to them.
PRIVATE int table_declare(const Table *table);
PRIVATE int table_best_index(sqlite3_vtab *table, sqlite3_index_info *plan);
PRIVATE int table_open(sqlite3_vtab *base, size_t cursor_size, sqlite3_vtab_cursor **opened);
PRIVATE int table_close(sqlite3_vtab_cursor *base);
PRIVATE int table_filter(sqlite3_vtab_cursor *base, int given, const char *unused, int argc,
                         sqlite3_value **argv);
PRIVATE int table_next(sqlite3_vtab_cursor *base);
PRIVATE int table_eof(sqlite3_vtab_cursor *base);
PRIVATE int table_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
PRIVATE int table_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

// What `next` returns after the core has said whether there is a row.
static inline int row_or_status(Host *host, bool has_row) {
  if (host->status != STATUS_OK)
    return take_status(host);
  return has_row ? SQLITE_ROW : SQLITE_DONE;
}

#endif
