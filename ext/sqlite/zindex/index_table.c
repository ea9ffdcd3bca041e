// An index is known in the schema by the module that its statement names.
#include "sqlite/zindex/index_table.h"

#include "sqlite/arguments.h"

int index_table_enter(IndexTable *table) {
  if (index_enter(&table->index))
    return SQLITE_OK;
  sqlite3_free(table->base.zErrMsg);
  return fail_with(&table->base.zErrMsg,
                   sqlite3_mprintf("zindex: %s is used by a trigger on one of its own tables",
                                   table->index.sql.name));
}

int index_table_leave(IndexTable *table) {
  return index_leave(&table->index, &table->base.zErrMsg);
}

void name_list_free(NameList *names) {
  for (size_t i = 0; i < names->count; i++)
    host_free(names->at[i]);
  host_free(names->at);
  *names = (NameList){0};
}

static void append_name(Host *host, NameList *names, const char *name) {
  char *copy = copy_of_name(host, name);
  char **added = copy ? LIST_EXTEND(host, names, 1) : NULL;
  if (added)
    *added = copy;
  else
    host_free(copy);
}

void list_databases(Sql *sql, NameList *names) {
  sqlite3_stmt *databases = sql_prepare(sql, "PRAGMA database_list");
  while (sql_step(sql, databases))
    append_name(&sql->host, names, sql_string(sql, databases, 1));
  sqlite3_finalize(databases);
  if (names->count > 1 && strcmp(names->at[1], "temp") == 0) {
    char *main = names->at[0];
    names->at[0] = names->at[1];
    names->at[1] = main;
  }
}

// Passes over white space and comments.
static const char *next_sql_word(const char *at) {
  for (at += strspn(at, " \t\n\f\r"); strncmp(at, "--", 2) == 0 || strncmp(at, "/*", 2) == 0;
       at += strspn(at, " \t\n\f\r")) {
    const char *end = strstr(at + 2, *at == '-' ? "\n" : "*/");
    at = end ? end + (*at == '-' ? 1 : 2) : "";
  }
  return at;
}

// Whether the next word is this one, if it is not NULL. Moves past it.
static bool take_sql_word(Host *host, const char **at, const char *word) {
  const char *start = *at = next_sql_word(*at);
  if (!*start || !strchr("\"'`[", *start)) {
    *at += strcspn(start, " \t\n\f\r\"'`[(/-");
    return !word || text_spells((Text){(const uint8_t *)start, (size_t)(*at - start)}, word);
  }
  char *name = take_name(host, at);
  const bool is_word = name && (!word || text_spells(text_of(name), word));
  host_free(name);
  return is_word;
}

bool is_about_to_set_changes(Sql *sql) {
  static const char *const WORDS[] = {"insert", "update", "delete", "replace", "with"};
  sqlite3_stmt *writer = running_write_statement(sql->db);
  const char *text = writer ? sqlite3_sql(writer) : NULL;
  for (size_t i = 0; text && i < COUNT_OF(WORDS); i++) {
    const char *at = text;
    if (take_sql_word(&sql->host, &at, WORDS[i]))
      return true;
  }
  return false;
}

void list_indexes(Sql *sql, NameList *names) {
  static const char *const WORDS[] = {"create", "virtual", "table", NULL, "using", "zindex"};
  sqlite3_stmt *tables = sql_prepare(
      sql, "SELECT name, sql FROM {db}.sqlite_master WHERE rootpage = 0 AND type = 'table'");
  while (sql_step(sql, tables)) {
    const char *at = sql_string(sql, tables, 1);
    size_t words = 0;
    while (words < COUNT_OF(WORDS) && take_sql_word(&sql->host, &at, WORDS[words]))
      words++;
    if (words == COUNT_OF(WORDS))
      append_name(&sql->host, names, sql_string(sql, tables, 0));
  }
  sqlite3_finalize(tables);
}
