// SQLite does not say which table a write has changed, and a view can change with no write at all.
// So the column is read again unless it is in an ordinary table, of a database that has stood
// still.
#include "sqlite/zpatterns/source.h"

#include "sqlite/arguments.h"

static void refuse_source(ListSource *source, const char *format, const char *detail) {
  sql_refuse_with(&source->sql, SQLITE_ERROR, sqlite3_mprintf(format, source->sql.name, detail));
}

void source_refuse_cycle(ListSource *source) {
  refuse_source(source, "zpatterns: the list of %s, %s, reads that table itself",
                source->sql.content.table);
}

// Splits "database.table" at a dot that is outside quotes. Returns what is left over.
static const char *take_table(ListSource *source, const char *text) {
  Host *host = &source->sql.host;
  const char *dot = strchr("\"'`[", *text) ? NULL : strchr(text, '.');
  const char *rest = text;
  char *name = take_name(host, &rest);
  if (name && dot) {
    name[dot - text] = 0;
    rest = dot;
  }
  if (name && *rest == '.') {
    rest++;
    source->named_database = name;
    name = take_name(host, &rest);
  }
  source->sql.content.table = name;
  return rest;
}

void source_open(ListSource *source, sqlite3 *db, const Kernel *kernel, int argc,
                 const char *const *argv) {
  enum { DATABASE = 1, NAME, TABLE, COLUMN, ARGUMENTS };
  Sql *sql = &source->sql;
  sql->db = db;
  sql->host = host_of(db, kernel);
  sql->name = copy_of_name(&sql->host, argv[NAME]);
  source->is_temporary = sqlite3_stricmp(argv[DATABASE], "temp") == 0;
  const char *rest = argc == ARGUMENTS ? argv[COLUMN] : "";
  source->column = take_name(&sql->host, &rest);
  if (argc != ARGUMENTS || *rest || *take_table(source, argv[TABLE]))
    refuse_source(source, "zpatterns: %s takes two names; write zpatterns(table, column)", NULL);
  if (source->is_temporary || !host_ok(&sql->host))
    return;
  if (!source->named_database)
    source->named_database = copy_of_name(&sql->host, argv[DATABASE]);
  else if (sqlite3_stricmp(source->named_database, argv[DATABASE]) != 0)
    refuse_source(source, "zpatterns: %s cannot read the database %s; create it in temp",
                  source->named_database);
}

void source_close(ListSource *source) {
  sqlite3_finalize(source->probe);
  pattern_list_release(source->list);
  content_table_free(&source->sql.content);
  host_free(source->sql.database);
  host_free(source->sql.name);
  sqlite3_free(source->sql.message);
  host_free(source->named_database);
  host_free(source->column);
}

typedef enum { SOURCE_MISSING, SOURCE_VIRTUAL, SOURCE_VIEW, SOURCE_TABLE } SourceKind;

static SourceKind kind_created_by(const char *statement) {
  if (text_starts_with(text_of(statement), text_of("CREATE TABLE")))
    return SOURCE_TABLE;
  return text_starts_with(text_of(statement), text_of("CREATE VIEW ")) ? SOURCE_VIEW
                                                                       : SOURCE_VIRTUAL;
}

// Goes by what SQLite's parser gets from the schema, and by the worst entry if a file has several.
// Done in SQL, this would take long to prepare, which shows when there is little text to search.
static SourceKind kind_in(Sql *sql, const char *database) {
  enum { TYPE, NAME, STATEMENT };
  host_free(sql->database);
  sql->database = copy_of_name(&sql->host, database);
  sqlite3_stmt *entries = sql_prepare(sql, "SELECT type, name, sql FROM {db}.sqlite_master");
  SourceKind worst = SOURCE_MISSING;
  while (sql_step(sql, entries)) {
    if (sqlite3_stricmp(sql_string(sql, entries, NAME), sql->content.table) != 0)
      continue;
    const char *type = sql_string(sql, entries, TYPE);
    if (strcmp(type, "index") == 0 || strcmp(type, "trigger") == 0)
      continue;
    const SourceKind kind = kind_created_by(sql_string(sql, entries, STATEMENT));
    worst = worst == SOURCE_MISSING || kind < worst ? kind : worst;
  }
  sqlite3_finalize(entries);
  return worst;
}

// Looks where SQLite would.
static SourceKind find_source(ListSource *source) {
  enum { DATABASE_NAME = 1 };
  Sql *sql = &source->sql;
  SourceKind kind = kind_in(sql, source->named_database ? source->named_database : "temp");
  if (!kind && !source->named_database)
    kind = kind_in(sql, "main");
  sqlite3_stmt *databases =
      kind || source->named_database ? NULL : sql_prepare(sql, "PRAGMA database_list");
  while (!kind && sql_step(sql, databases))
    kind = kind_in(sql, sql_string(sql, databases, DATABASE_NAME));
  sqlite3_finalize(databases);
  return kind;
}

// Gives an error of SQLite's own a word on where it comes from.
static void explain_failure(ListSource *source) {
  Sql *sql = &source->sql;
  if (sql->host.status != STATUS_REFUSED ||
      text_starts_with(text_of(sql->message), text_of("zpatterns")))
    return;
  sql->host.status = STATUS_OK;
  if (text_starts_with(text_of(sql->message), text_of("vtable constructor called recursively")))
    source_refuse_cycle(source);
  else
    sql_refuse_with(sql, sql->code,
                    sqlite3_mprintf("zpatterns: %s, in the list of %s", sql->message, sql->name));
}

// Our statement has the application's rights, and a file may come from anyone. So a table that is
// stored in one reads a virtual table only through a view, where SQLite judges whether it may.
static sqlite3_stmt *prepare_reading(ListSource *source, SourceKind *kind) {
  Sql *sql = &source->sql;
  *kind = find_source(source);
  if (*kind == SOURCE_MISSING)
    sql_refuse_with(sql, SQLITE_ERROR, sqlite3_mprintf("no such table: %s", sql->content.table));
  if (*kind == SOURCE_VIRTUAL && !source->is_temporary)
    refuse_source(source,
                  "zpatterns: %s cannot read the virtual table %s; name a view of it, or create it "
                  "in temp",
                  sql->content.table);
  sql->other = source->column;
  return sql_prepare(sql, "SELECT {table}.{other} FROM {db}.{table}");
}

void source_check(ListSource *source) {
  SourceKind kind = SOURCE_MISSING;
  sqlite3_finalize(prepare_reading(source, &kind));
  explain_failure(source);
}

// False if there is no telling: a change that is not committed may yet be rolled back unnoticed.
// Running the probe brings in other connections' commits, and changes of the schema.
static bool take_stamp(ListSource *source, SourceStamp *stamp) {
  Sql *sql = &source->sql;
  if (!source->probe || may_be_writing(sql->db, sql->database))
    return false;
  const bool ran = sqlite3_step(source->probe) == SQLITE_DONE;
  sqlite3_reset(source->probe);
  stamp->preparations = sqlite3_stmt_status(source->probe, SQLITE_STMTSTATUS_REPREPARE, 0);
  sqlite3_file_control(sql->db, sql->database, SQLITE_FCNTL_FILE_POINTER, &stamp->file);
  return ran && sqlite3_file_control(sql->db, sql->database, SQLITE_FCNTL_DATA_VERSION,
                                     &stamp->version) == SQLITE_OK;
}

static void drop_probe(ListSource *source) {
  sqlite3_finalize(source->probe);
  source->probe = NULL;
}

static void read_patterns(Sql *sql, sqlite3_stmt *rows, ListReading *reading) {
  static const ListedType TYPES[] = {[SQLITE_INTEGER] = LISTED_INTEGER,
                                     [SQLITE_FLOAT] = LISTED_REAL,
                                     [SQLITE_TEXT] = LISTED_TEXT,
                                     [SQLITE_BLOB] = LISTED_BLOB};
  while (sql_step(sql, rows)) {
    sqlite3_value *value = sqlite3_column_value(rows, 0); // we hold the connection's mutex
    const int type = sqlite3_value_type(value);
    ListedNumber number = {0};
    Text text;
    if (type == SQLITE_INTEGER)
      number.integer = sqlite3_value_int64(value);
    if (type == SQLITE_FLOAT)
      number.real = sqlite3_value_double(value);
    if (type != SQLITE_NULL && !read_text(value, type, &text))
      host_fail(&sql->host, STATUS_NO_MEMORY);
    else if (type != SQLITE_NULL)
      list_reading_add(&sql->host, reading, TYPES[type], text, number);
  }
}

void source_refresh(ListSource *source) {
  Sql *sql = &source->sql;
  SourceStamp now = {0};
  if (take_stamp(source, &now) && now.preparations == source->stamp.preparations &&
      now.version == source->stamp.version && now.file == source->stamp.file)
    return;
  drop_probe(source);
  SourceKind kind = SOURCE_MISSING;
  sqlite3_stmt *rows = prepare_reading(source, &kind);
  if (kind == SOURCE_TABLE)
    source->probe = sql_prepare(sql, "SELECT 1 FROM {db}.{table} LIMIT 0");
  const bool stamped = take_stamp(source, &source->stamp); // first, as a commit may come between
  ListReading reading = {.earlier = source->list};
  read_patterns(sql, rows, &reading);
  sqlite3_finalize(rows);
  PatternList *list = list_reading_finish(&sql->host, &reading);
  pattern_list_release(source->list);
  source->list = list;
  if (!stamped || !list)
    drop_probe(source);
  explain_failure(source);
}
