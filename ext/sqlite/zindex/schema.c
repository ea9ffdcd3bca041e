// docs/format.md says what each table holds.
#include "sqlite/zindex/schema.h"

typedef struct {
  const char *name;
  const char *columns;
} OwnTable;

// Without a primary key, a table is left out of changesets, and VACUUM renumbers its rows.
static const OwnTable OWN_TABLES[] = {
    {"state", "(format INTEGER, segments BLOB, place INTEGER)"},
    {"blocks", "(number INTEGER PRIMARY KEY, block BLOB)"},
    {"changes", "(id INTEGER, stamp INTEGER, gone INTEGER)"},
    {"keys", "(id INTEGER PRIMARY KEY, key BLOB UNIQUE)"}, // only for a mapped key
};

// Under SQLITE_DBCONFIG_DEFENSIVE a trigger could not write to the other two if they were claimed.
bool schema_is_shadow(const char *suffix) {
  return sqlite3_stricmp(suffix, "zstate") == 0 || sqlite3_stricmp(suffix, "zblocks") == 0;
}

// A trigger's OR IGNORE would be overridden by the statement that fires it, so none can conflict.
// REPLACE fires no trigger for the rows that it evicts, so a search checks that its rows are there.
#define KEY_CHANGED "old.{key} IS NOT new.{key} COLLATE BINARY"
#define NOTE_OLD_ID "  INSERT INTO {changes} SELECT old.{key}, random(), 1"
#define NOTE_NEW_ID "  INSERT INTO {changes} SELECT new.{key}, random(), 0;\n"
#define NOTE_OLD_KEY                                                                               \
  "  INSERT INTO {changes} SELECT k.id, random(), 1 FROM {keys} AS k WHERE k.key = +old.{key}"
#define NOTE_NEW_KEY                                                                               \
  "  INSERT INTO {changes} SELECT k.id, random(), 0 FROM {keys} AS k WHERE k.key = +new.{key};\n"
#define MAP_KEY                                                                                    \
  "  INSERT INTO {keys}(key) SELECT new.{key} WHERE new.{key} IS NOT NULL\n"                       \
  "    AND NOT EXISTS (SELECT 1 FROM {keys} AS k WHERE k.key = +new.{key});\n"

typedef struct {
  const char *name;
  const char *event;
  const char *for_ids;
  const char *for_keys;
} OwnTrigger;

// UPDATE OF would miss a new rowid, and a generated column.
static const OwnTrigger OWN_TRIGGERS[] = {
    {"update", "UPDATE ON {table} WHEN " KEY_CHANGED "{changed}",
     NOTE_OLD_ID " WHERE " KEY_CHANGED ";\n" NOTE_NEW_ID,
     NOTE_OLD_KEY " AND " KEY_CHANGED ";\n" MAP_KEY NOTE_NEW_KEY},
    {"insert", "INSERT ON {table}", NOTE_NEW_ID, MAP_KEY NOTE_NEW_KEY},
    {"delete", "DELETE ON {table}", NOTE_OLD_ID ";\n", NOTE_OLD_KEY ";\n"},
};

static const OwnTable *end_of_own_tables(const Sql *sql) {
  return OWN_TABLES + COUNT_OF(OWN_TABLES) - (sql->content.key_kind != KEY_MAPPED);
}

// Takes over a text from sqlite3_mprintf.
static void run_written(Sql *sql, char *text) {
  if (text)
    sql_run(sql, text);
  else
    host_fail(&sql->host, STATUS_NO_MEMORY);
  sqlite3_free(text);
}

static char *own_name(Sql *sql, const char *index, const char *suffix) {
  char *name = sqlite3_mprintf("%s_z%s", index, suffix);
  if (!name)
    host_fail(&sql->host, STATUS_NO_MEMORY);
  return name;
}

static sqlite3_stmt *find_own(Sql *sql, const char *suffix, bool is_trigger) {
  char *name = own_name(sql, sql->name, suffix);
  sqlite3_stmt *entry = name ? find_in_schema(sql, name, is_trigger) : NULL;
  sqlite3_free(name);
  return entry;
}

typedef enum { TABLE_ABSENT, TABLE_OURS, TABLE_FOREIGN } TablePresence;

static TablePresence presence_of(Sql *sql, const OwnTable *table) {
  sqlite3_stmt *entry = find_own(sql, table->name, false);
  if (!entry)
    return TABLE_ABSENT;
  const Text made = sql_column(sql, entry, SCHEMA_SQL);
  const bool is_ours = text_starts_with(made, text_of("CREATE TABLE ")) &&
                       text_ends_with(made, text_of(table->columns));
  sqlite3_reset(entry);
  return is_ours ? TABLE_OURS : TABLE_FOREIGN;
}

bool schema_has_tables(Sql *sql) {
  for (const OwnTable *table = OWN_TABLES; table < end_of_own_tables(sql); table++) {
    if (presence_of(sql, table) != TABLE_OURS)
      return false;
  }
  return true;
}

bool schema_is_older_than_content(Sql *sql) {
  sqlite3_stmt *entry = find_own(sql, OWN_TABLES[0].name, false);
  const bool is_older = entry && sqlite3_column_int64(entry, SCHEMA_ENTRY) < sql->content.entry;
  sqlite3_reset(entry);
  return is_older;
}

// SQLite stores it without the database's name.
static char *trigger_text(const Sql *sql, const OwnTrigger *trigger, const char *database) {
  return sqlite3_mprintf(
      "CREATE TRIGGER %s{%s} AFTER %s\nBEGIN\n%sEND", database, trigger->name, trigger->event,
      sql->content.key_kind == KEY_MAPPED ? trigger->for_keys : trigger->for_ids);
}

static bool has_trigger(Sql *sql, const OwnTrigger *trigger) {
  char *text = trigger_text(sql, trigger, "");
  char *wanted = text || host_fail(&sql->host, STATUS_NO_MEMORY) ? sql_expand(sql, text) : NULL;
  sqlite3_stmt *entry = wanted ? find_own(sql, trigger->name, true) : NULL;
  const bool is_there = entry && sqlite3_stricmp(sql_string(sql, entry, SCHEMA_SQL), wanted) == 0;
  sqlite3_reset(entry);
  host_free(wanted);
  sqlite3_free(text);
  return is_there;
}

static bool has_triggers(Sql *sql) {
  for (size_t i = 0; i < COUNT_OF(OWN_TRIGGERS); i++) {
    if (!has_trigger(sql, &OWN_TRIGGERS[i]))
      return false;
  }
  return true;
}

static void read_watched_names(Sql *sql, ContentTable *names) {
  static const char BEFORE_COLUMN[] = "typeof(old.";
  sqlite3_stmt *entry = find_own(sql, OWN_TRIGGERS[0].name, true);
  if (!entry)
    return;
  names->table = copy_of_name(&sql->host, sql_string(sql, entry, SCHEMA_TABLE));
  for (const char *at = sql_string(sql, entry, SCHEMA_SQL); *at && host_ok(&sql->host);) {
    if (strncmp(at, BEFORE_COLUMN, strlen(BEFORE_COLUMN)) == 0) {
      at += strlen(BEFORE_COLUMN);
      content_table_add_column(&sql->host, names, take_name(&sql->host, &at));
    } else if (*at == '"') {
      host_free(take_name(&sql->host, &at));
    } else {
      at++;
    }
  }
  sqlite3_reset(entry);
}

// No rebuild can tell which table or column has taken the place of one that has gone.
static void look_up_declared(Sql *sql, const ContentTable *declared) {
  if (content_table_try(sql, declared) || !host_ok(&sql->host))
    return;
  char *mend = sql_expand(sql, "run DROP TABLE {index}, and create it again");
  sql_refuse_with(sql, SQLITE_ERROR, mend ? sqlite3_mprintf("%s; %s", sql->message, mend) : NULL);
  host_free(mend);
}

bool schema_find_content(Sql *sql, const ContentTable *declared) {
  ContentTable watched = {.has_boost = declared->has_boost};
  read_watched_names(sql, &watched);
  bool is_watched = watched.table && watched.columns.count == declared->columns.count;
  // A migration renames the table, and makes a new one in its place. The triggers stay on the old.
  if (is_watched && sqlite3_stricmp(watched.table, declared->table) != 0)
    is_watched = !content_table_try(sql, declared);
  is_watched = is_watched && content_table_try(sql, &watched);
  content_table_free(&watched);
  if (!is_watched)
    look_up_declared(sql, declared);
  return host_ok(&sql->host) && has_triggers(sql);
}

static void drop_triggers(Sql *sql) {
  for (size_t i = 0; i < COUNT_OF(OWN_TRIGGERS); i++)
    run_written(sql, sqlite3_mprintf("DROP TRIGGER IF EXISTS {db}.{%s}", OWN_TRIGGERS[i].name));
}

static void create_triggers(Sql *sql) {
  for (size_t i = 0; i < COUNT_OF(OWN_TRIGGERS); i++)
    run_written(sql, trigger_text(sql, &OWN_TRIGGERS[i], "{db}."));
}

// The shell's .clone leaves the tables behind without the index. They cannot be dropped while the
// statement that calls us runs. The state goes first, so a failure cannot pass for an empty index.
void schema_install(Sql *sql) {
  for (const OwnTable *table = OWN_TABLES; table < end_of_own_tables(sql); table++) {
    if (presence_of(sql, table) == TABLE_FOREIGN)
      sql_refuse_with(sql, SQLITE_ERROR,
                      sqlite3_mprintf("zindex: the index needs the name %s_z%s, which is taken; "
                                      "drop or rename what has it",
                                      sql->name, table->name));
  }
  for (const OwnTable *table = OWN_TABLES; table < end_of_own_tables(sql); table++) {
    run_written(sql, sqlite3_mprintf("CREATE TABLE IF NOT EXISTS {db}.{%s}%s", table->name,
                                     table->columns));
  }
  sql_run(sql, "DELETE FROM {db}.{state}");
  sql_run(sql, "DELETE FROM {db}.{changes}");
  sql_run(sql, "DELETE FROM {db}.{blocks} WHERE number <> 0");
  if (!has_triggers(sql)) {
    drop_triggers(sql);
    create_triggers(sql);
  }
}

void schema_remove(Sql *sql) {
  sql_forget_kept(sql);
  drop_triggers(sql);
  for (const OwnTable *table = OWN_TABLES; table < OWN_TABLES + COUNT_OF(OWN_TABLES); table++) {
    if (presence_of(sql, table) == TABLE_OURS)
      run_written(sql, sqlite3_mprintf("DROP TABLE {db}.{%s}", table->name));
  }
}

static void rename_table(Sql *sql, const OwnTable *table, const char *index) {
  char *name = own_name(sql, index, table->name);
  sql->other = name;
  run_written(sql, sqlite3_mprintf("ALTER TABLE {db}.{%s} RENAME TO {other}", table->name));
  sqlite3_free(name);
}

// Triggers that were lost stay so, or the index would seem to be whole.
void schema_rename(Sql *sql, const ContentTable *declared, const char *name) {
  const bool is_watched = schema_find_content(sql, declared);
  char *copy = copy_of_name(&sql->host, name);
  sql_forget_kept(sql);
  drop_triggers(sql);
  for (const OwnTable *table = OWN_TABLES; table < OWN_TABLES + COUNT_OF(OWN_TABLES); table++) {
    if (presence_of(sql, table) == TABLE_OURS)
      rename_table(sql, table, name);
  }
  char *old_name = sql->name;
  sql->name = copy;
  if (is_watched)
    create_triggers(sql);
  sql->name = host_ok(&sql->host) ? copy : old_name;
  host_free(host_ok(&sql->host) ? old_name : copy);
}
