// The index's blocks and state, and the table's rows, through SQL.
#ifndef ZFUNC_ZINDEX_STORAGE_H
#define ZFUNC_ZINDEX_STORAGE_H

#include "rank/row_source.h"
#include "sqlite/sql.h"

// Ends a message about what `rebuild` mends.
#define RUN_REBUILD "; run INSERT INTO {index}({name}) VALUES ('rebuild')"

typedef struct {
  Store store;
  Sql *sql;
} BlockTable;

PRIVATE BlockTable block_table(Sql *sql);

typedef struct {
  Manifest manifest;
  bool may_be_copied; // the table's rows, since the state was written
} State;

PRIVATE bool state_read(Sql *sql, State *state);
PRIVATE void state_write(Sql *sql, const Manifest *manifest);

// Starts zeroed, but for `sql`. `texts` is for host_free.
typedef struct {
  Sql *sql;
  Buffer texts;
} RowReader;

// The statement, at the row with its key as the first column, or NULL if there is no such row.
PRIVATE sqlite3_stmt *rows_find(Sql *sql, int64_t id);

// Fastest for rising ids.
PRIVATE bool rows_have(Sql *sql, int64_t id);

// These give NULL if there is no such row. The texts last until the statement is used again.
PRIVATE const Text *rows_read(RowReader *reader, int64_t id);
PRIVATE const Text *rows_next(RowReader *reader, sqlite3_stmt *scan, int64_t *id);

// Statements for rows_next. The first gives an id to each key without one, and has rising ids. The
// second also has the rows that lack an id.
PRIVATE sqlite3_stmt *rows_number_and_scan(Sql *sql);
PRIVATE sqlite3_stmt *rows_scan(Sql *sql);

// No join could find a row whose key is NULL, so it is an error that there is one.
PRIVATE bool rows_have_keys(Sql *sql, int code);

// Whether the blocks are large enough for so many rows.
PRIVATE bool blocks_may_hold(Sql *sql, uint64_t rows);

// The id of a mapped key that is TEXT or a BLOB.
PRIVATE bool rows_id_of_key(Sql *sql, Text key, bool is_text, int64_t *id);

// Forgets the changes, and the keys that went with them.
PRIVATE void changes_clear(Sql *sql);

#endif
