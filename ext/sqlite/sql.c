// Names go into statements only here, and always in quotes.
#include "sqlite/sql.h"

void content_table_free(ContentTable *content) {
  for (size_t i = 0; i < content->columns.count; i++)
    host_free(content->columns.at[i]);
  host_free(content->columns.at);
  host_free(content->table);
  host_free(content->key);
  host_free(content->collation);
  *content = (ContentTable){0};
}

char *copy_of_name(Host *host, const char *name) {
  const size_t size = strlen(name) + 1;
  char *copy = host_resize(host, NULL, size, 1);
  return copy ? memcpy(copy, name, size) : NULL;
}

char *bytes_to_string(Host *host, ByteList *list) {
  bytes_append(host, list, (Text){(const uint8_t *)"", 1});
  if (host_ok(host))
    return (char *)list->at;
  host_free(list->at);
  return NULL;
}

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

static void append_quoted(Host *host, ByteList *list, const char *name, Text suffix) {
  bytes_append(host, list, text_of("\""));
  for (const char *at = name; at && *at; at++)
    bytes_append(host, list, *at == '"' ? text_of("\"\"") : (Text){(const uint8_t *)at, 1});
  bytes_append(host, list, text_of(suffix.size ? "_z" : ""));
  bytes_append(host, list, suffix);
  bytes_append(host, list, text_of("\""));
}

// Repeats a text for each column, whose name stands in the place of each @.
static void append_for_columns(Sql *sql, ByteList *list, const char *text) {
  for (size_t i = 0; i < sql->content.columns.count; i++) {
    for (const char *at = text; *at; at++) {
      if (*at == '@')
        append_quoted(&sql->host, list, sql->content.columns.at[i], text_of(""));
      else
        bytes_append(&sql->host, list, (Text){(const uint8_t *)at, 1});
    }
  }
}

static void append_placeholder(Sql *sql, ByteList *list, Text word) {
  const char *const names[][2] = {{"db", sql->database},     {"name", sql->name},
                                  {"index", sql->name},      {"table", sql->content.table},
                                  {"key", sql->content.key}, {"collation", sql->content.collation},
                                  {"other", sql->other}};
  if (text_spells(word, "index") && strcmp(sql->database, "main") != 0) { // for messages
    append_quoted(&sql->host, list, sql->database, text_of(""));
    bytes_append(&sql->host, list, text_of("."));
  }
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    if (text_spells(word, names[i][0])) {
      append_quoted(&sql->host, list, names[i][1], text_of(""));
      return;
    }
  }
  if (text_spells(word, "columns"))
    append_for_columns(sql, list, ", t.@");
  else if (text_spells(word, "changed")) // a NOCASE column hides a change of case, and any 1 as 1.0
    append_for_columns(
        sql, list, "\n  OR old.@ IS NOT new.@ COLLATE BINARY OR typeof(old.@) <> typeof(new.@)");
  else
    append_quoted(&sql->host, list, sql->name, word);
}

char *sql_expand(Sql *sql, const char *text) {
  ByteList list = {0};
  for (const char *open = NULL; (open = strchr(text, '{')); text = strchr(open, '}') + 1) {
    bytes_append(&sql->host, &list, (Text){(const uint8_t *)text, (size_t)(open - text)});
    append_placeholder(sql, &list,
                       (Text){(const uint8_t *)open + 1, (size_t)(strchr(open, '}') - open - 1)});
  }
  bytes_append(&sql->host, &list, text_of(text));
  return bytes_to_string(&sql->host, &list);
}

bool sql_refuse_with(Sql *sql, int code, char *message) {
  if (!message || !host_ok(&sql->host)) {
    sqlite3_free(message);
    return host_fail(&sql->host, STATUS_NO_MEMORY);
  }
  sqlite3_free(sql->message);
  sql->message = message;
  sql->code = code;
  return host_fail(&sql->host, STATUS_REFUSED);
}

bool sql_refuse(Sql *sql, int code, const char *message) {
  char *expanded = sql_expand(sql, message);
  if (expanded)
    sql_refuse_with(sql, code, sqlite3_mprintf("zindex: %s", expanded));
  host_free(expanded);
  return false;
}

static bool note_result(Sql *sql, int rc) {
  if (rc == SQLITE_OK || rc == SQLITE_ROW || rc == SQLITE_DONE)
    return true;
  if (rc == SQLITE_NOMEM || rc == SQLITE_INTERRUPT)
    return host_fail(&sql->host, rc == SQLITE_NOMEM ? STATUS_NO_MEMORY : STATUS_INTERRUPTED);
  return sql_refuse_with(sql, rc, sqlite3_mprintf("%s", sqlite3_errmsg(sql->db)));
}

int sql_take_failure(Sql *sql, char **message) {
  if (sql->host.status != STATUS_REFUSED)
    return take_status(&sql->host);
  sql->host.status = STATUS_OK;
  sqlite3_free(*message);
  *message = sql->message;
  sql->message = NULL;
  return sql->code;
}

static sqlite3_stmt *prepare_with(Sql *sql, const char *text, unsigned flags) {
  char *expanded = host_ok(&sql->host) ? sql_expand(sql, text) : NULL;
  sqlite3_stmt *statement = NULL;
  if (expanded)
    note_result(sql, sqlite3_prepare_v3(sql->db, expanded, -1, flags, &statement, NULL));
  host_free(expanded);
  return statement;
}

sqlite3_stmt *sql_prepare(Sql *sql, const char *text) {
  return prepare_with(sql, text, 0);
}

sqlite3_stmt *sql_kept_as_left(Sql *sql, const char *text) {
  size_t place = 0;
  while (place + 1 < KEPT_STATEMENTS_MAX && sql->kept[place].text && sql->kept[place].text != text)
    place++;
  if (sql->kept[place].text != text) {
    sqlite3_finalize(sql->kept[place].statement);
    sql->kept[place].statement = prepare_with(sql, text, SQLITE_PREPARE_PERSISTENT);
    sql->kept[place].text = sql->kept[place].statement ? text : NULL;
  }
  return sql->kept[place].statement;
}

sqlite3_stmt *sql_kept(Sql *sql, const char *text) {
  sqlite3_stmt *statement = sql_kept_as_left(sql, text);
  sqlite3_reset(statement);
  return statement;
}

// One that writes may have a stranger's trigger that names the index. Each would then keep the
// other alive, and the connection could not be closed.
void sql_reset_kept(Sql *sql) {
  size_t count = 0;
  for (size_t i = 0; i < KEPT_STATEMENTS_MAX && sql->kept[i].text; i++) {
    sqlite3_stmt *statement = sql->kept[i].statement;
    const char *text = sql->kept[i].text;
    sql->kept[i].text = NULL;
    sql->kept[i].statement = NULL;
    if (!sqlite3_stmt_readonly(statement)) {
      sqlite3_finalize(statement);
      continue;
    }
    if (sqlite3_stmt_busy(statement))
      sqlite3_reset(statement);
    sql->kept[count].text = text;
    sql->kept[count++].statement = statement;
  }
}

void sql_forget_kept(Sql *sql) {
  for (size_t i = 0; i < KEPT_STATEMENTS_MAX; i++)
    sqlite3_finalize(sql->kept[i].statement);
  memset(sql->kept, 0, sizeof sql->kept);
}

void sql_close(Sql *sql) {
  sql_forget_kept(sql);
  content_table_free(&sql->content);
  host_free(sql->database);
  host_free(sql->name);
  sqlite3_free(sql->message);
}

void sql_bind(sqlite3_stmt *statement, int place, int64_t number) {
  if (statement)
    sqlite3_bind_int64(statement, place, number);
}

void sql_bind_bytes(Sql *sql, sqlite3_stmt *statement, int place, Text bytes, bool is_text) {
  const char *start = (const char *)bytes.bytes;
  if (statement)
    note_result(sql, is_text ? sqlite3_bind_text(statement, place, start, (int)bytes.size, NULL)
                             : sqlite3_bind_blob(statement, place, start, (int)bytes.size, NULL));
}

bool sql_step(Sql *sql, sqlite3_stmt *statement) {
  if (!statement || !host_ok(&sql->host))
    return false;
  const int rc = sqlite3_step(statement);
  return note_result(sql, rc) && rc == SQLITE_ROW;
}

void sql_step_to_end(Sql *sql, sqlite3_stmt *statement) {
  while (sql_step(sql, statement))
    continue; // under PRAGMA count_changes a write gives a row too
}

bool sql_has_written(Sql *sql, sqlite3_stmt *insert) {
  return host_ok(&sql->host) &&
         (!sqlite3_stmt_readonly(insert) ||
          sql_refuse(sql, SQLITE_AUTH, "not authorized to write to {index}"));
}

int64_t sql_number(Sql *sql, sqlite3_stmt *statement) {
  const int64_t number = sql_step(sql, statement) ? sqlite3_column_int64(statement, 0) : 0;
  sqlite3_reset(statement);
  return number;
}

const char *sql_string(Sql *sql, sqlite3_stmt *statement, int column) {
  if (sqlite3_column_type(statement, column) == SQLITE_NULL)
    return "";
  const char *string = (const char *)sqlite3_column_text(statement, column);
  return string || host_fail(&sql->host, STATUS_NO_MEMORY) ? string : "";
}

Text sql_column(Sql *sql, sqlite3_stmt *statement, int column) {
  const bool is_blob = sqlite3_column_type(statement, column) == SQLITE_BLOB;
  const void *bytes =
      is_blob ? sqlite3_column_blob(statement, column) : sql_string(sql, statement, column);
  if (!bytes && sqlite3_errcode(sql->db) == SQLITE_NOMEM)
    host_fail(&sql->host, STATUS_NO_MEMORY);
  if (!bytes || !host_ok(&sql->host))
    return text_of("");
  return (Text){bytes, (size_t)sqlite3_column_bytes(statement, column)};
}

bool sql_run(Sql *sql, const char *text) {
  sqlite3_stmt *statement = sql_prepare(sql, text);
  const bool has_row = sql_step(sql, statement);
  while (has_row && !sqlite3_stmt_readonly(statement) && sql_step(sql, statement))
    continue; // under PRAGMA count_changes a write gives a row too
  sqlite3_finalize(statement);
  return has_row;
}

sqlite3_stmt *running_write_statement(sqlite3 *db) {
  sqlite3_stmt *statement = NULL;
  while ((statement = sqlite3_next_stmt(db, statement))) {
    if (sqlite3_stmt_busy(statement) && !sqlite3_stmt_readonly(statement))
      break;
  }
  return statement;
}
