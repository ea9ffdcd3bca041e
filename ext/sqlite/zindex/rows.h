// The indexed table's rows and keys, through SQL.
#ifndef ZFUNC_ZINDEX_ROWS_H
#define ZFUNC_ZINDEX_ROWS_H

#include "index/format.h"
#include "sqlite/sql.h"

// Starts zeroed, but for the first two.
typedef struct {
  Sql *sql;
  const Layout *layout;
  Buffer texts;
  ByteList plain; // of the columns with markup
} RowReader;

PRIVATE void row_reader_free(RowReader *reader);

// The statement, at the row with its key as the first column, or NULL if there is no such row.
PRIVATE sqlite3_stmt *rows_find(Sql *sql, int64_t id);

// Fastest for rising ids.
PRIVATE bool rows_have(Sql *sql, int64_t id);

PRIVATE uint64_t rows_count(Sql *sql);

// These give false if there is no such row. Its texts last until the next call.
PRIVATE bool rows_read(RowReader *reader, int64_t id, Row *row);
PRIVATE bool rows_next(RowReader *reader, sqlite3_stmt *scan, Row *row);

// Statements for rows_next. The first has rising ids, and the second also the rows that lack an id.
PRIVATE sqlite3_stmt *rows_scan_by_id(Sql *sql);
PRIVATE sqlite3_stmt *rows_scan(Sql *sql);

// No join could find a row whose key is NULL, so it is an error that there is one.
PRIVATE bool rows_have_keys(Sql *sql, int code);

// Refuses if an authorizer's SQLITE_IGNORE makes a column read as NULL, which would then be stored.
PRIVATE bool rows_are_visible(Sql *sql);

// Appends the id of the one row whose key can equal a value, if there is one. False if SQLite might
// convert keys to compare them, so that any row could.
PRIVATE bool rows_id_of_key(Sql *sql, sqlite3_value *key, IdList *ids);

// The same for a comparison without case. False unless the table's keys are unique in that way too.
PRIVATE bool rows_id_of_nocase_key(Sql *sql, sqlite3_value *key, IdList *ids);

// Gives an id to each key without one, and forgets those of no row.
PRIVATE void keys_renumber(Sql *sql);

// Forgets the changes, and the keys that went with them.
PRIVATE void changes_clear(Sql *sql);

#endif
