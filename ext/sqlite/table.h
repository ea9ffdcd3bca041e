// Table-valued functions. table.c is all that they share with regard to SQLite: plans, arguments
// and cursors. A TableKind adds the rows.
#ifndef ZFUNC_TABLE_H
#define ZFUNC_TABLE_H

#include "base/text.h"
#include "sqlite/api.h"

enum { TABLE_ARGUMENTS_MAX = 4 };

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
  // `pos` first, and the hidden arguments last. A string argument needs the type BLOB, or SQLite
  // turns '007' into 7.
  const char *schema;
  const char *usage;
  int outputs;
  int arguments;
  int required;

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

// Without a kernel, removes it.
PRIVATE int register_table(sqlite3 *db, const TableKind *kind, const Kernel *kernel);

// What `next` returns after the core has said whether there is a row.
static inline int row_or_status(Host *host, bool has_row) {
  if (host->status != STATUS_OK)
    return take_status(host);
  return has_row ? SQLITE_ROW : SQLITE_DONE;
}

#endif
