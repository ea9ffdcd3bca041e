// An index's own tables, and the triggers that note the table's changes in one of them.
//
// The triggers are plain SQL, so a program that has not loaded zfunc can write to the table.
#ifndef ZFUNC_ZINDEX_SCHEMA_H
#define ZFUNC_ZINDEX_SCHEMA_H

#include "sqlite/zindex/content_table.h"

// Sets `sql->content`. SQLite carries a new name of the table or a column into the triggers and not
// into what was `declared`, so the triggers are asked first. Returns whether they watch the table.
PRIVATE bool schema_find_content(Sql *sql, const ContentTable *declared);

// Whether the tables are all there, as they were made.
PRIVATE bool schema_has_tables(Sql *sql);

// Whether a migration has made the table anew since the index was created. VACUUM and dumps keep
// the order of tables.
PRIVATE bool schema_is_older_than_content(Sql *sql);

// Makes what is missing, and empties the tables of all but the keys and the setting.
PRIVATE void schema_install(Sql *sql);

PRIVATE void schema_remove(Sql *sql);
PRIVATE void schema_rename(Sql *sql, const ContentTable *declared, const char *name);

// Whether this end of a name is that of a table which only the index may write to.
PRIVATE bool schema_is_shadow(const char *suffix);

#endif
