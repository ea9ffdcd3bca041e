// Seeded writes, transactions and commands from three connections, of which one has not loaded
// zfunc. After each step a search must list the rows that a scan in plain SQL finds, and the others
// must have stored their changes unasked.
#include "index/sql.h"

#include <stdio.h>

typedef struct {
  const char *declared; // the first column, and the end of the table's statement
  const char *ending;
  const char *key;   // what a search gives
  const char *value; // of the key for a number n
  bool is_mapped;
} KeyKind;

#define ANY_INTEGER                                                                                \
  "CASE n WHEN 1 THEN 1 << 63 WHEN 2 THEN 1 << 62 ELSE (n - 50) * (1 + n / 200 * 999983) END"
#define ANY_TEXT "CASE n % 2 WHEN 0 THEN 'ké' ELSE 'Ké' END || (n / 2)"
#define ANY_VALUE                                                                                  \
  "CASE n % 4 WHEN 0 THEN n / 4 WHEN 1 THEN n / 8.0 WHEN 2 THEN '' || (n / 4) ELSE CAST(n / 4 AS " \
  "BLOB) END"

static const KeyKind KEY_KINDS[] = {
    {"k INTEGER PRIMARY KEY", ")", "k", ANY_INTEGER, false},
    {"k", ")", "rowid", ANY_INTEGER, false},
    {"k", ", PRIMARY KEY (k, tag))", "rowid", "n", false},
    {"k TEXT PRIMARY KEY", ")", "k", ANY_TEXT, true},
    {"k TEXT PRIMARY KEY COLLATE NOCASE", ") WITHOUT ROWID", "k", ANY_TEXT, true},
    {"k TEXT", ", PRIMARY KEY (k COLLATE NOCASE DESC))", "k", ANY_TEXT, true},
    {"k PRIMARY KEY", ") WITHOUT ROWID", "k", ANY_VALUE, true},
    {"k INTEGER PRIMARY KEY DESC", ")", "k", ANY_VALUE, true},
    {"k REAL PRIMARY KEY", ") WITHOUT ROWID", "k", ANY_VALUE, true},
};

// None is a form, a part or a misspelling of another. The first is in most rows.
static const char *const WORDS[] = {"common", "zebra", "kiosk", "müsli", "книга", "水",   "violin",
                                    "1001",   "2002",  "3003",  "4004",  "5005",  "6006", "7007"};

enum { KEYS = 260, FIRST_ROWS = 150, SHELVES = 3, LOGGED_MAX = 40 };
enum { FIRST, SECOND, PLAIN, CONNECTIONS };

typedef struct {
  Random random;
  const KeyKind *kind;
  sqlite3 *connections[CONNECTIONS];
  bool is_attached;
  bool has_markup; // in the body, and a boost
  bool is_heavy;   // with so many words that a merge takes several commits
  sqlite3 *writer; // stays while it has a transaction, or a search under way
  bool is_searching;
  bool was_undone; // anything, during that search
  Bytes history;
} Model;

static size_t below(Model *model, size_t bound) {
  return random_below(&model->random, bound);
}

static const char *any_word(Model *model) {
  return WORDS[below(model, COUNT(WORDS))];
}

static void add_text(Model *model, Bytes *sql) {
  const size_t words = below(model, 4);
  if (!words) {
    static const char *const OTHERS[] = {"NULL", "''", "1001", "x'7a65627261'"};
    bytes_add_string(sql, OTHERS[below(model, COUNT(OTHERS))]);
    return;
  }
  bytes_add_string(sql, below(model, 4) ? "'common" : "'");
  for (size_t i = 0; i < words; i++) {
    bytes_add_string(sql, "; ");
    bytes_add_string(sql, any_word(model));
  }
  bytes_add_string(sql, below(model, 8) ? "" : " <a title=kiosk>");
  bytes_add_string(sql, "'");
}

// Fills in a statement: #k is the key's name, #v a value for it, #t a text, #s a shelf's name, #n a
// number, #o a way with conflicts, and #d the database.
static Bytes fill_in(Model *model, const char *pattern) {
  static const char *const CONFLICTS[] = {"",          "OR REPLACE", "OR REPLACE",
                                          "OR IGNORE", "OR FAIL",    "OR ABORT"};
  Bytes sql = bytes_of("", 0);
  for (const char *at = pattern; *at; at++) {
    char piece[300] = {*at};
    const int letter = *at == '#' ? *++at : 0;
    const size_t number = below(model, KEYS);
    if (letter == 'k')
      snprintf(piece, sizeof piece, "%s", model->kind->key);
    else if (letter == 'v')
      snprintf(piece, sizeof piece, "(SELECT %s FROM (SELECT %zu AS n))", model->kind->value,
               number);
    else if (letter == 's')
      snprintf(piece, sizeof piece, "(SELECT name FROM shelves WHERE n = %zu)",
               number % (SHELVES + 20));
    else if (letter == 'n')
      snprintf(piece, sizeof piece, "%zu", number);
    else if (letter == 'o')
      snprintf(piece, sizeof piece, "%s", CONFLICTS[number % COUNT(CONFLICTS)]);
    else if (letter == 'd')
      snprintf(piece, sizeof piece, "%s", model->is_attached ? "other" : "main");
    if (letter == 't')
      add_text(model, &sql);
    else
      bytes_add_string(&sql, piece);
  }
  return sql;
}

// Of the last commit. The log is the rowids up to the highest.
static sqlite3_int64 changes_logged(Model *model) {
  return db_integer(model->connections[PLAIN], "SELECT ifnull(max(rowid), 0) FROM s_zchanges");
}

// Only a constraint of the table's own, or a savepoint that is not there, may make it fail.
static void perform(Model *model, const char *pattern) {
  Bytes sql = fill_in(model, pattern);
  const int rc = attempt(model->writer, "%s", sql.data);
  const char *error = sqlite3_errmsg(model->writer);
  check(!rc || strstr(error, "constraint failed: docs.") || strstr(error, "failed: shelves.") ||
            strstr(error, "no such savepoint"),
        "%s: %s", sql.data, error);
  bytes_add_string(&model->history,
                   model->writer == model->connections[PLAIN] ? "\nplain: " : "\n");
  bytes_add(&model->history, sql.data, sql.size);
  model->was_undone |= strstr(pattern, "ROLLBACK") != NULL;
  free(sql.data);
}

#define INSERT " INTO docs(#k, title, body, shelf, tag) VALUES (#v, #t, #t, #s, #n)"

static void write_rows(Model *model) {
  static const char *const WRITES[] = {
      "INSERT #o" INSERT,
      "INSERT #o" INSERT,
      "REPLACE" INSERT ", (#v, #t, #t, #s, #n), (#v, #t, #t, #s, NULL)",
      "INSERT #o" INSERT ", (#v, #t, #t, #s, NULL), (#v, #t, #t, #s, #n)",
      "INSERT" INSERT " ON CONFLICT (tag) DO UPDATE SET body = excluded.title",
      "INSERT" INSERT " ON CONFLICT DO NOTHING",
      "UPDATE #o docs SET title = #t WHERE #k = #v",
      "UPDATE #o docs SET body = #t, title = body WHERE tag % 40 = #n % 40",
      "UPDATE docs SET title = upper(title) WHERE tag % 20 = #n % 20",
      "UPDATE #o docs SET #k = #v WHERE tag = #n",
      "UPDATE #o docs SET #k = #v, body = #t WHERE #k = #v",
      "UPDATE #o docs SET tag = #n WHERE #k = #v",
      "DELETE FROM docs WHERE #k = #v OR tag = #n",
      "UPDATE shelves SET name = n || ' ' || #t WHERE n = #n % 4 AND #n < 200",
      "DELETE FROM shelves WHERE n = #n % 20; INSERT OR IGNORE INTO shelves VALUES (#n % 3, #t)",
  };
  const bool commits =
      model->writer != model->connections[PLAIN] && sqlite3_get_autocommit(model->writer);
  const sqlite3_int64 before = commits ? changes_logged(model) : 0;
  const bool returns = sqlite3_libversion_number() >= 3035000 && !below(model, 8);
  char *write = sqlite3_mprintf(
      "%s%s", below(model, 400) ? WRITES[below(model, COUNT(WRITES))] : "DELETE FROM docs",
      returns ? " RETURNING random()" : "");
  perform(model, write);
  const sqlite3_int64 after = commits ? changes_logged(model) : 0;
  check(after <= before || after <= LOGGED_MAX ||
            db_integer(model->writer, "SELECT count(*) FROM s_zblocks WHERE block = 'manual'"),
        "%lld changes wait after %s", after, write);
  sqlite3_free(write);
}

static void take_step(Model *model) {
  static const char *const COMMANDS[] = {
      "INSERT INTO s(s) VALUES ('optimize')",
      "INSERT INTO s(s) VALUES ('optimize')",
      "INSERT INTO s(s) VALUES ('rebuild')",
      "INSERT INTO s(s) VALUES (CASE #n % 3 WHEN 0 THEN 'manual' ELSE 'automatic' END)",
      "INSERT INTO s(s) VALUES ('integrity-check')",
      "UPDATE docs SET body = #t WHERE #k IN (SELECT key FROM s(#t, 3))",
      "DELETE FROM docs WHERE tag % 30 = 0 AND EXISTS (SELECT 1 FROM s(#t) WHERE key = docs.#k)",
  };
  static const char *const IN_TRANSACTION[] = {"SAVEPOINT a",   "SAVEPOINT b", "ROLLBACK TO a",
                                               "ROLLBACK TO b", "RELEASE a",   "COMMIT",
                                               "ROLLBACK"};
  // VACUUM keeps the rowids of a table that has an index, as this one has.
  static const char *const OF_SCHEMA[] = {
      "CREATE TABLE #d.passing(x); DROP TABLE passing",
      "ALTER TABLE docs RENAME title TO name; ALTER TABLE docs RENAME name TO title",
      "ALTER TABLE docs RENAME TO papers; ALTER TABLE papers RENAME TO docs",
      "DROP INDEX IF EXISTS #d.by_tag; CREATE INDEX #d.by_tag ON docs(tag)",
      "ANALYZE #d",
      "VACUUM #d",
  };
  if (!model->is_searching && sqlite3_get_autocommit(model->writer))
    model->writer = model->connections[below(model, CONNECTIONS)];
  const bool in_transaction = !sqlite3_get_autocommit(model->writer);
  const size_t choice = below(model, 100);
  const size_t left_out = model->is_heavy ? 4 : 0; // commands that would end or stop a merge
  if (choice < 12 && model->writer != model->connections[PLAIN])
    perform(model, COMMANDS[left_out + below(model, COUNT(COMMANDS) - left_out)]);
  else if (choice >= 70 && in_transaction)
    perform(model, IN_TRANSACTION[below(model, COUNT(IN_TRANSACTION))]);
  else if (choice >= 90)
    perform(model, "SAVEPOINT a");
  else if (choice == 69 && !model->is_searching)
    perform(model, OF_SCHEMA[below(model, COUNT(OF_SCHEMA) - in_transaction)]);
  else
    write_rows(model);
}

// A BLOB is read as UTF-8 in any database, so the scan must know the one that is written.
#define TEXT_OF(column) "CASE typeof(" column ") WHEN 'blob' THEN 'zebra' ELSE " column " END"

// A query for the keys, and whether each has the two words.
static char *scan_for(const Model *model, const char *a, const char *b, bool is_in_title) {
  return sqlite3_mprintf(
      "SELECT key, tag, instr(text, %Q) > 0 AS a, instr(text, %Q) > 0 AS b FROM (SELECT %s AS key,"
      " tag, lower(printf(%Q, " TEXT_OF("title") ", replace(" TEXT_OF("body") ", %Q, ''), label))"
                                                                              " AS text FROM docs)",
      a, b, model->kind->key, is_in_title ? "%s" : "%s|%s|%s", model->has_markup ? "=kiosk" : "");
}

static bool compare(Model *model, sqlite3 *db) {
  static const char *const OPTIONS[] = {"",    "",         "unranked",    "exact",
                                        "all", "in=title", "all unranked"};
  const size_t first = below(model, COUNT(WORDS));
  const char *a = WORDS[first];
  const char *b = WORDS[(first + 1 + below(model, COUNT(WORDS) - 1)) % COUNT(WORDS)];
  const bool excludes = !below(model, 4);
  const char *options = OPTIONS[below(model, COUNT(OPTIONS))];
  const int share = below(model, 4) ? 1 : 3; // of the rows that a filter keeps
  char *scan = scan_for(model, a, b, strstr(options, "in=") != NULL);
  const char *wanted = ask(
      db,
      "SELECT quote(key), missing, total FROM (SELECT *, %s AS missing, count(*) OVER () AS total"
      " FROM (%s) WHERE %s) WHERE ifnull(tag, 0) %% %d = 0 ORDER BY 1",
      excludes ? "0" : "2 - a - b", scan,
      excludes                 ? "a AND NOT b"
      : strstr(options, "all") ? "a AND b"
                               : "a OR b",
      share);
  const char *listed = ask(
      db,
      "SELECT quote(key), missing, total FROM s(printf(%Q, %Q, %Q), -1, %Q) WHERE %s key IN"
      " (SELECT %s FROM docs WHERE ifnull(tag, 0) %% 3 = 0) ORDER BY 1",
      excludes ? "%s -\"%s\"" : "%s %s", a, b, options, share == 1 ? "1 OR" : "", model->kind->key);
  sqlite3_free(scan);
  return check(strcmp(wanted, listed) == 0 && !strstr(wanted, "error"),
               "%s %s%s, with '%s':\n%s\nand not\n%s", a, excludes ? "-" : "", b, options, listed,
               wanted);
}

// Notes in the scratch table `seen` how often each key has had the common word.
static void note_common_rows(Model *model, sqlite3 *scratch) {
  char *scan = scan_for(model, WORDS[0], "", false);
  run(scratch, "INSERT INTO seen VALUES (NULL)%s",
      ask(model->writer, "SELECT ', (' || quote(key) || ')' FROM (%s) WHERE a", scan));
  sqlite3_free(scan);
}

// A row that has the word all along must be listed, and once. A rollback can give the id of a
// mapped key to another.
static bool write_during_search(Model *model, sqlite3 *scratch) {
  model->is_searching = true;
  model->was_undone = false;
  run(scratch, "DELETE FROM seen; DELETE FROM listed");
  note_common_rows(model, scratch);
  sqlite3_stmt *search =
      db_prepare(model->writer, "SELECT quote(key), score, found, corrected FROM s('common')");
  bytes_add_string(&model->history, "\n-- a search starts");
  bool is_right = true;
  int rc = SQLITE_OK;
  for (double last = 1e300; (rc = sqlite3_step(search)) == SQLITE_ROW;) {
    is_right &= check(sqlite3_column_double(search, 1) <= last, "a score rises");
    last = sqlite3_column_double(search, 1);
    run(scratch, "INSERT INTO listed VALUES (%s)", sqlite3_column_text(search, 0));
    if (!below(model, 12)) {
      take_step(model);
      note_common_rows(model, scratch);
    }
  }
  const bool was_stopped =
      rc == SQLITE_ABORT && model->was_undone; // SQLite does that, after a change of the schema
  is_right &= check(rc == SQLITE_DONE || was_stopped, "%s", sqlite3_errmsg(model->writer));
  sqlite3_finalize(search);
  bytes_add_string(&model->history, "\n-- it ends");
  model->is_searching = false;
  if (was_stopped || (model->was_undone && model->kind->is_mapped))
    return is_right;
  return expect(scratch,
                "SELECT 'lost', key FROM seen WHERE key NOT IN listed AND key NOTNULL GROUP BY key"
                "  HAVING count(*) = (SELECT count(*) FROM seen WHERE key IS NULL)"
                " UNION ALL SELECT 'twice', key FROM listed GROUP BY key HAVING count(*) > 1"
                " UNION ALL SELECT 'never had it', * FROM (SELECT key FROM listed EXCEPT SELECT "
                "key FROM seen)",
                "") &&
         is_right;
}

static void connect_all(Model *model, const char *encoding) {
  const char *path = fresh_file();
  for (size_t i = 0; i < CONNECTIONS; i++) {
    const char *first = model->is_attached ? ":memory:" : path;
    sqlite3 *db = model->connections[i] = i == PLAIN ? db_open_plain(first) : db_open(first, "");
    sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    run(db,
        "PRAGMA encoding = %Q; PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON;"
        "PRAGMA recursive_triggers = %d",
        encoding, !below(model, 4));
    if (model->is_attached)
      run(db, "ATTACH %Q AS other", path);
    model->writer = db;
    perform(model, "PRAGMA #d.synchronous = OFF; PRAGMA #d.journal_mode = WAL");
  }
}

static void create_tables(Model *model) {
  model->writer = model->connections[FIRST];
  char *table =
      sqlite3_mprintf("CREATE TABLE #d.docs(%s, title COLLATE NOCASE, body, tag UNIQUE,"
                      " shelf REFERENCES shelves(name) ON UPDATE CASCADE ON DELETE SET NULL, label "
                      "AS (shelf || '') %s, ballast AS (replace(hex(zeroblob(%d)), '00', 'q' || "
                      "ifnull(tag, 0) || ' '))%s",
                      model->kind->declared, below(model, 2) ? "STORED" : "",
                      model->is_heavy ? 3000 : 0, model->kind->ending);
  perform(model, "BEGIN; CREATE TABLE #d.shelves(n INTEGER PRIMARY KEY, name TEXT UNIQUE);"
                 "INSERT INTO shelves VALUES (0, 'zebra'), (1, 'kiosk'), (2, 'violin')");
  perform(model, table);
  sqlite3_free(table);
  for (size_t i = 0; i < FIRST_ROWS; i++)
    perform(model, "REPLACE" INSERT);
  perform(model, model->has_markup
                     ? "CREATE VIRTUAL TABLE #d.s USING zindex(docs, title, body html, label, "
                       "ballast, boost = tag)"
                     : "CREATE VIRTUAL TABLE #d.s USING zindex(docs, title, body, label, ballast)");
  perform(model, "CREATE VIRTUAL TABLE #d.second USING zindex(docs, body); COMMIT");
  model->history.size = 0;
}

static void run_model(const KeyKind *kind, uint64_t seed, size_t steps, bool is_heavy,
                      sqlite3 *scratch) {
  static const char *const ENCODINGS[] = {"UTF-8", "UTF-16le", "UTF-16be"};
  Model model = {.random = {seed},
                 .kind = kind,
                 .is_attached = seed % 2,
                 .has_markup = seed / 2 % 2,
                 .is_heavy = is_heavy};
  connect_all(&model, ENCODINGS[seed % COUNT(ENCODINGS)]);
  create_tables(&model);
  bool is_right = true;
  for (size_t step = 0; step < steps && is_right; step++) {
    if (model.writer != model.connections[PLAIN] && !below(&model, 25))
      is_right = write_during_search(&model, scratch);
    else
      take_step(&model);
    // The second connection lets changes pile up.
    is_right &= compare(&model, model.connections[FIRST]) &&
                (below(&model, 5) || compare(&model, model.connections[SECOND]));
  }
  if (!is_right)
    printf("with %s and the seed %llu, after:%s\n", kind->declared, (unsigned long long)seed,
           model.history.data + (model.history.size > 3000 ? model.history.size - 3000 : 0));
  attempt(model.writer, "COMMIT");
  expect(model.connections[SECOND],
         "INSERT INTO s(s) VALUES ('integrity-check'); INSERT INTO second(second) VALUES "
         "('integrity-check')",
         "");
  for (size_t i = 0; i < CONNECTIONS; i++)
    check(sqlite3_close(model.connections[i]) == SQLITE_OK, "a statement is left");
  free(model.history.data);
}

int main(void) {
  enum { STEPS = 300 };
  const size_t steps = 12 * setting("PERCENT", 100); // for each kind of key
  uint64_t seed = 1000 * setting("SEED", 1);
  sqlite3 *scratch = db_open_plain(":memory:");
  run(scratch, "CREATE TABLE seen(key); CREATE TABLE listed(key)");
  for (size_t done = 0; done < steps; done += STEPS, seed++) {
    for (size_t i = 0; i < COUNT(KEY_KINDS); i++)
      run_model(&KEY_KINDS[i], seed + 601 * i, steps - done < STEPS ? steps - done : STEPS,
                i == seed % COUNT(KEY_KINDS), scratch);
  }
  sqlite3_close(scratch);
  printf("SQLite %s\n", sqlite3_libversion());
  return check_summary("model");
}
