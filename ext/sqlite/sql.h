// The SQL that a virtual table runs on its own connection, and what went wrong with it.
//
// In a statement, {db}, {name}, {table}, {key}, {collation} and {other} stand for those names,
// quoted, and {index} for the index as a person would write it. {columns} is a list of the indexed
// ones in `t`, and {changed} the test whether an update changes one. Any other word in braces names
// a table or trigger of the index itself: {blocks} is "docs_search_zblocks".
#ifndef ZFUNC_SQL_H
#define ZFUNC_SQL_H

#include "base/list.h"
#include "sqlite/api.h"

typedef enum {
  KEY_INTEGER, // an INTEGER PRIMARY KEY, which is a row's id in the index
  KEY_ROWID,   // so is a plain rowid, but SQLite may renumber those
  KEY_MAPPED,  // any other primary key gets an id in {keys}
} KeyKind;

// The table whose rows a virtual table reads. Starts zeroed.
typedef struct {
  char *table;
  LIST_OF(char *) columns;
  bool has_boost; // which is then the last of those
  KeyKind key_kind;
  char *key;
  char *collation; // of a mapped key's index
  bool key_may_be_null;
  bool has_unique; // an index by which REPLACE could evict a row
  int64_t entry;   // its rowid in the schema
  int64_t root_page;
} ContentTable;

// Leaves it zeroed.
PRIVATE void content_table_free(ContentTable *content);

enum { KEPT_STATEMENTS_MAX = 32 };

// A failure stays in the host's status, and after one all that follows does nothing.
typedef struct {
  sqlite3 *db;
  Host host;
  char *database;
  char *name; // of the index
  ContentTable content;
  const char *other; // any name, for the next statement
  int code;          // with STATUS_REFUSED
  char *message;
  struct {
    const char *text;
    sqlite3_stmt *statement;
  } kept[KEPT_STATEMENTS_MAX];
} Sql;

// The name that a text starts with, in any of SQL's quotes or none. Moves the text past it.
PRIVATE char *take_name(Host *host, const char **text);

// NULL on failure.
PRIVATE char *copy_of_name(Host *host, const char *name);
PRIVATE char *bytes_to_string(Host *host, ByteList *list); // takes over the list
PRIVATE char *sql_expand(Sql *sql, const char *text);
PRIVATE sqlite3_stmt *sql_prepare(Sql *sql, const char *text);

// A statement that is prepared once for a constant text, and comes reset.
PRIVATE sqlite3_stmt *sql_kept(Sql *sql, const char *text);
PRIVATE sqlite3_stmt *sql_kept_as_left(Sql *sql, const char *text);
PRIVATE void sql_reset_kept(Sql *sql);
PRIVATE void sql_forget_kept(Sql *sql);

// These take the NULL of a failure.
PRIVATE void sql_bind(sqlite3_stmt *statement, int place, int64_t number);
PRIVATE void sql_bind_bytes(Sql *sql, sqlite3_stmt *statement, int place, Text bytes, bool is_text);
PRIVATE bool sql_step(Sql *sql, sqlite3_stmt *statement); // whether there is a row

PRIVATE void sql_step_to_end(Sql *sql, sqlite3_stmt *statement);

// The first column of its first row, or 0. Resets the statement.
PRIVATE int64_t sql_number(Sql *sql, sqlite3_stmt *statement);

// A column as the search box reads a value, and as a string. Empty for NULL, and on failure.
PRIVATE Text sql_column(Sql *sql, sqlite3_stmt *statement, int column);
PRIVATE const char *sql_string(Sql *sql, sqlite3_stmt *statement, int column);

// Whether one statement gives a row.
PRIVATE bool sql_run(Sql *sql, const char *text);

// Whether the connection is in the middle of a statement that writes.
PRIVATE sqlite3_stmt *running_write_statement(sqlite3 *db);

static inline bool is_in_write_statement(sqlite3 *db) {
  return running_write_statement(db) != NULL;
}

// After an INSERT has run. Refuses if an authorizer's SQLITE_IGNORE has made it do nothing.
PRIVATE bool sql_has_written(Sql *sql, sqlite3_stmt *insert);

// Finalizes its statements, and frees its names.
PRIVATE void sql_close(Sql *sql);

// Fails with a message that is expanded as a statement is. Gives false.
PRIVATE bool sql_refuse(Sql *sql, int code, const char *message);

// Takes over a message from sqlite3_mprintf.
PRIVATE bool sql_refuse_with(Sql *sql, int code, char *message);

// Clears the failure, and gives its code and, in place of what was there, its message.
PRIVATE int sql_take_failure(Sql *sql, char **message);

#endif
