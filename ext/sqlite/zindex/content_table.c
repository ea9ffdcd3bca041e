// Asks the schema and its pragmas.
#include "sqlite/zindex/content_table.h"

void content_table_add_column(Host *host, ContentTable *content, char *name) {
  char **added = name ? LIST_EXTEND(host, &content->columns, 1) : NULL;
  if (added)
    *added = name;
  else
    host_free(name);
}

sqlite3_stmt *find_in_schema(Sql *sql, const char *name, bool is_trigger) {
  sqlite3_stmt *entry =
      sql_kept(sql, "SELECT type, name, tbl_name, rootpage, sql, rowid FROM {db}.sqlite_master"
                    " WHERE name = ?1 COLLATE NOCASE AND (type = 'trigger') = ?2");
  sql_bind_bytes(sql, entry, 1, text_of(name), true); // only the first step reads it
  sql_bind(entry, 2, is_trigger);
  if (sql_step(sql, entry))
    return entry;
  sqlite3_reset(entry);
  return NULL;
}

static bool refuse_name(Sql *sql, const char *format, const char *name, const char *other) {
  return sql_refuse_with(sql, SQLITE_ERROR, sqlite3_mprintf(format, name, other));
}

static void look_up_table(Sql *sql, const char *name) {
  sqlite3_stmt *entry = find_in_schema(sql, name, false);
  if (!entry) {
    refuse_name(sql, "zindex: no such table: %s, in the index's own database %s", name,
                sql->database);
    return;
  }
  const char *type = sql_string(sql, entry, SCHEMA_TYPE);
  sql->content.root_page = sqlite3_column_int64(entry, SCHEMA_ROOT_PAGE);
  sql->content.entry = sqlite3_column_int64(entry, SCHEMA_ENTRY);
  if (strcmp(type, "table") != 0 || !sql->content.root_page)
    refuse_name(sql, "zindex: %s is %s, and only an ordinary table tells of its changes", name,
                type[0] == 't'   ? "a virtual table"
                : type[0] == 'v' ? "a view"
                                 : "an index");
  sql->content.table = copy_of_name(&sql->host, sql_string(sql, entry, SCHEMA_NAME));
  sqlite3_reset(entry);
}

enum { INFO_NAME = 1, INFO_NOT_NULL = 3, INFO_KEY_PLACE = 5 };

// Leaves the statement at that column.
static bool find_column(Sql *sql, sqlite3_stmt *columns, const char *name) {
  sqlite3_reset(columns);
  while (sql_step(sql, columns)) {
    if (sqlite3_stricmp(sql_string(sql, columns, INFO_NAME), name) == 0)
      return true;
  }
  return false;
}

static void look_up_columns(Sql *sql, sqlite3_stmt *columns, const ContentTable *names) {
  for (size_t i = 0; i < names->columns.count && host_ok(&sql->host); i++) {
    const char *name = names->columns.at[i];
    const bool is_boost = names->has_boost && i + 1 == names->columns.count;
    for (size_t earlier = 0; earlier < i && !is_boost; earlier++) {
      if (sqlite3_stricmp(names->columns.at[earlier], name) == 0)
        refuse_name(sql, "zindex: the column %s of %s is named twice", name, names->table);
    }
    if (find_column(sql, columns, name))
      content_table_add_column(&sql->host, &sql->content,
                               copy_of_name(&sql->host, sql_string(sql, columns, INFO_NAME)));
    else if (strpbrk(name, " ="))
      refuse_name(sql, "zindex: no such column: %s, in the table %s; " DECLARATION_HINT, name,
                  names->table);
    else
      refuse_name(sql, "zindex: no such column: %s, in the table %s", name, names->table);
  }
}

// A primary key that is not the rowid has an index. Returns whether that holds the rows too.
static bool look_up_key_index(Sql *sql) {
  enum {
    LIST_NAME = 1,
    LIST_UNIQUE,
    LIST_ORIGIN,
    PART_COLUMN = 1,
    PART_COLLATION = 4,
    ROWID_COLUMN = -1
  };
  sqlite3_stmt *indexes = sql_prepare(sql, "PRAGMA {db}.index_list({table})");
  sqlite3_stmt *parts = NULL;
  while (sql_step(sql, indexes)) {
    sql->content.has_unique |= sqlite3_column_int(indexes, LIST_UNIQUE) != 0;
    if (parts || strcmp(sql_string(sql, indexes, LIST_ORIGIN), "pk") != 0)
      continue;
    sql->other = sql_string(sql, indexes, LIST_NAME);
    parts = sql_prepare(sql, "PRAGMA {db}.index_xinfo({other})");
  }
  bool holds_rows = parts != NULL;
  while (sql_step(sql, parts)) {
    if (!sql->content.collation)
      sql->content.collation = copy_of_name(&sql->host, sql_string(sql, parts, PART_COLLATION));
    holds_rows &= sqlite3_column_int(parts, PART_COLUMN) != ROWID_COLUMN;
  }
  sqlite3_finalize(parts);
  sqlite3_finalize(indexes);
  return holds_rows;
}

static void look_up_key(Sql *sql, sqlite3_stmt *columns) {
  static const char *const ROWID_NAMES[] = {"rowid", "_rowid_", "oid"};
  ContentTable *content = &sql->content;
  size_t key_columns = 0;
  sqlite3_reset(columns);
  while (sql_step(sql, columns)) {
    if (sqlite3_column_int(columns, INFO_KEY_PLACE) && !key_columns++) {
      content->key = copy_of_name(&sql->host, sql_string(sql, columns, INFO_NAME));
      content->key_may_be_null = !sqlite3_column_int(columns, INFO_NOT_NULL);
    }
  }
  const bool lacks_rowid = look_up_key_index(sql);
  content->key_kind = key_columns != 1 ? KEY_ROWID : content->collation ? KEY_MAPPED : KEY_INTEGER;
  content->key_may_be_null &= content->key_kind == KEY_MAPPED;
  if (content->key_kind != KEY_ROWID)
    return;
  size_t name = 0;
  while (name < COUNT_OF(ROWID_NAMES) && find_column(sql, columns, ROWID_NAMES[name]))
    name++;
  if (lacks_rowid || name == COUNT_OF(ROWID_NAMES)) {
    sql_refuse(sql, SQLITE_ERROR,
               "{table} has neither a primary key of one column nor a rowid that can be named, so "
               "no key could tell its rows; give it one");
    return;
  }
  host_free(content->key);
  content->key = copy_of_name(&sql->host, ROWID_NAMES[name]);
}

bool content_table_look_up(Sql *sql, const ContentTable *names) {
  sql_forget_kept(sql);
  ContentTable before = sql->content;
  sql->content = (ContentTable){.has_boost = names->has_boost};
  look_up_table(sql, names->table);
  sqlite3_stmt *columns = sql_prepare(sql, "PRAGMA {db}.table_xinfo({table})");
  look_up_columns(sql, columns, names);
  look_up_key(sql, columns);
  sqlite3_finalize(columns);
  const bool found = host_ok(&sql->host);
  content_table_free(found ? &before : &sql->content);
  if (!found)
    sql->content = before;
  return found;
}

bool content_table_try(Sql *sql, const ContentTable *names) {
  if (!host_ok(&sql->host))
    return false;
  const bool found = content_table_look_up(sql, names);
  if (sql->host.status == STATUS_REFUSED && sql->code == SQLITE_ERROR)
    sql->host.status = STATUS_OK;
  return found;
}
