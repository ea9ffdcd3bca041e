// Finds out what an index is of: the table, its columns and its key.
#ifndef ZFUNC_ZINDEX_SUBJECT_H
#define ZFUNC_ZINDEX_SUBJECT_H

#include "sqlite/zindex/sql.h"

// The name that a text starts with, in any of SQL's quotes or none. Moves the text past it.
PRIVATE char *take_name(Host *host, const char **text);

// Takes over the name, which may be the NULL of a failure.
PRIVATE void subject_add_column(Host *host, Subject *subject, char *name);

// Makes `sql->subject` this table with these columns, as the schema spells them, and with its key.
// Refuses what cannot be indexed, and then leaves it as it was, for the searches under way.
PRIVATE bool subject_look_up(Sql *sql, const Subject *names);

// The same, but a refusal is no failure, and only leaves its message.
PRIVATE bool subject_try(Sql *sql, const Subject *names);

// An entry of the schema. Its columns are those named below. NULL if there is none; otherwise
// finalize it.
PRIVATE sqlite3_stmt *find_in_schema(Sql *sql, const char *name, bool is_trigger);

enum { SCHEMA_TYPE, SCHEMA_NAME, SCHEMA_TABLE, SCHEMA_ROOT_PAGE, SCHEMA_SQL, SCHEMA_ENTRY };

#endif
