// Asks the schema and its pragmas.
#include "sqlite/zindex/subject.h"

char *take_name(Host *host, const char **text) {
  const char *at = *text;
  const int closing = *at == '[' ? ']' : *at && strchr("\"'`", *at) ? *at : 0;
  ByteList name = {0};
  for (at += closing != 0; *at; at++) {
    if (*at == closing && (*++at != closing || closing == ']'))
      break;
    bytes_append(host, &name, (Text){(const uint8_t *)at, 1});
  }
  *text = at;
  return bytes_to_string(host, &name);
}

void subject_add_column(Host *host, Subject *subject, char *name) {
  char **added = name ? LIST_EXTEND(host, &subject->columns, 1) : NULL;
  if (added)
    *added = name;
  else
    host_free(name);
}

sqlite3_stmt *find_in_schema(Sql *sql, const char *name, bool is_trigger) {
  sqlite3_stmt *entry =
      sql_prepare(sql, "SELECT type, name, tbl_name, rootpage, sql, rowid FROM {db}.sqlite_master"
                       " WHERE name = ?1 COLLATE NOCASE AND (type = 'trigger') = ?2");
  sql_bind_bytes(sql, entry, 1, text_of(name), true); // only the first step reads it
  sql_bind(entry, 2, is_trigger);
  if (sql_step(sql, entry))
    return entry;
  sqlite3_finalize(entry);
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
  sql->subject.root_page = sqlite3_column_int64(entry, SCHEMA_ROOT_PAGE);
  sql->subject.entry = sqlite3_column_int64(entry, SCHEMA_ENTRY);
  if (strcmp(type, "table") != 0 || !sql->subject.root_page)
    refuse_name(sql, "zindex: %s is %s, and only an ordinary table tells of its changes", name,
                type[0] == 't'   ? "a virtual table"
                : type[0] == 'v' ? "a view"
                                 : "an index");
  sql->subject.table = copy_of_name(&sql->host, sql_string(sql, entry, SCHEMA_NAME));
  sqlite3_finalize(entry);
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

static void look_up_columns(Sql *sql, sqlite3_stmt *columns, const Subject *names) {
  for (size_t i = 0; i < names->columns.count && host_ok(&sql->host); i++) {
    const char *name = names->columns.at[i];
    for (size_t earlier = 0; earlier < i; earlier++) {
      if (sqlite3_stricmp(names->columns.at[earlier], name) == 0)
        refuse_name(sql, "zindex: the column %s of %s is named twice", name, names->table);
    }
    if (find_column(sql, columns, name))
      subject_add_column(&sql->host, &sql->subject,
                         copy_of_name(&sql->host, sql_string(sql, columns, INFO_NAME)));
    else
      refuse_name(sql, "zindex: no such column: %s, in the table %s", name, names->table);
  }
}

// A primary key that is not the rowid has an index. Returns whether that holds the rows too.
static bool look_up_key_index(Sql *sql) {
  enum { LIST_NAME = 1, LIST_ORIGIN = 3, PART_COLUMN = 1, PART_COLLATION = 4, ROWID_COLUMN = -1 };
  sqlite3_stmt *indexes = sql_prepare(sql, "PRAGMA {db}.index_list({table})");
  sqlite3_stmt *parts = NULL;
  while (!parts && sql_step(sql, indexes)) {
    if (strcmp(sql_string(sql, indexes, LIST_ORIGIN), "pk") != 0)
      continue;
    sql->other = sql_string(sql, indexes, LIST_NAME);
    parts = sql_prepare(sql, "PRAGMA {db}.index_xinfo({other})");
  }
  bool holds_rows = parts != NULL;
  while (sql_step(sql, parts)) {
    if (!sql->subject.collation)
      sql->subject.collation = copy_of_name(&sql->host, sql_string(sql, parts, PART_COLLATION));
    holds_rows &= sqlite3_column_int(parts, PART_COLUMN) != ROWID_COLUMN;
  }
  sqlite3_finalize(parts);
  sqlite3_finalize(indexes);
  return holds_rows;
}

static void look_up_key(Sql *sql, sqlite3_stmt *columns) {
  static const char *const ROWID_NAMES[] = {"rowid", "_rowid_", "oid"};
  Subject *subject = &sql->subject;
  size_t key_columns = 0;
  sqlite3_reset(columns);
  while (sql_step(sql, columns)) {
    if (sqlite3_column_int(columns, INFO_KEY_PLACE) && !key_columns++) {
      subject->key = copy_of_name(&sql->host, sql_string(sql, columns, INFO_NAME));
      subject->key_may_be_null = !sqlite3_column_int(columns, INFO_NOT_NULL);
    }
  }
  const bool lacks_rowid = look_up_key_index(sql);
  subject->key_kind = key_columns != 1 ? KEY_ROWID : subject->collation ? KEY_MAPPED : KEY_INTEGER;
  subject->key_may_be_null &= subject->key_kind == KEY_MAPPED;
  if (subject->key_kind != KEY_ROWID)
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
  host_free(subject->key);
  subject->key = copy_of_name(&sql->host, ROWID_NAMES[name]);
}

bool subject_look_up(Sql *sql, const Subject *names) {
  sql_forget_kept(sql);
  Subject before = sql->subject;
  sql->subject = (Subject){0};
  look_up_table(sql, names->table);
  sqlite3_stmt *columns = sql_prepare(sql, "PRAGMA {db}.table_xinfo({table})");
  look_up_columns(sql, columns, names);
  look_up_key(sql, columns);
  sqlite3_finalize(columns);
  const bool found = host_ok(&sql->host);
  subject_free(found ? &before : &sql->subject);
  if (!found)
    sql->subject = before;
  return found;
}

bool subject_try(Sql *sql, const Subject *names) {
  if (!host_ok(&sql->host))
    return false;
  const bool found = subject_look_up(sql, names);
  if (sql->host.status == STATUS_REFUSED && sql->code == SQLITE_ERROR)
    sql->host.status = STATUS_OK;
  return found;
}
