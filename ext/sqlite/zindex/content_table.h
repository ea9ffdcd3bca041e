// Finds out what an index is of: the table, its columns and its key.
#ifndef ZFUNC_ZINDEX_CONTENT_TABLE_H
#define ZFUNC_ZINDEX_CONTENT_TABLE_H

#include "sqlite/sql.h"

// For an argument that may not have been meant as a name.
#define DECLARATION_HINT                                                                           \
  "a column may be followed by one of html, markdown or json, and by weight and a number above "   \
  "0, and the settings are synonyms = table and boost = column"

// Takes over the name, which may be the NULL of a failure.
PRIVATE void content_table_add_column(Host *host, ContentTable *content, char *name);

// Makes `sql->content` this table with these columns, as the schema spells them, and with its key.
// Refuses what cannot be indexed, and then leaves it as it was, for the searches under way.
PRIVATE bool content_table_look_up(Sql *sql, const ContentTable *names);

// The same, but a refusal is no failure, and only leaves its message.
PRIVATE bool content_table_try(Sql *sql, const ContentTable *names);

// An entry of the schema. Its columns are those named below. NULL if there is none; otherwise
// reset it.
PRIVATE sqlite3_stmt *find_in_schema(Sql *sql, const char *name, bool is_trigger);

enum { SCHEMA_TYPE, SCHEMA_NAME, SCHEMA_TABLE, SCHEMA_ROOT_PAGE, SCHEMA_SQL, SCHEMA_ENTRY };

#endif
