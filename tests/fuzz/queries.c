// Any query with any options, on an index with any rows. No query is an error,
// `top` does not change the order, `total` counts the rows, `found` is a query for
// the search box, each completion finds rows, and optimize loses no row.
//
// An input is a line with the query, and then a line for each new row, with a tab after its title.
// The bits of the byte after the query's first tab choose the options.
#include "index/sql.h"
#include "zfunc.h"

#include <stdio.h>

enum {
  INSERT,
  KEYS,
  FIRST_KEYS,
  TOP_KEYS,
  FAULTS,
  WRONG_TOTAL,
  UNRANKED_KEYS,
  WRONG_COMPLETIONS,
  STATEMENTS
};

static sqlite3 *db;
static sqlite3_stmt *statements[STATEMENTS];

static void prepare_all(void) {
  static const char *const TEXTS[STATEMENTS] = {
      [INSERT] = "INSERT INTO docs(title, body) VALUES (?1, ?2)",
      [KEYS] = "SELECT key, missing FROM s(?1, -1, ?2) ORDER BY key",
      [FIRST_KEYS] = "SELECT key, score, corrected FROM s(?1, -1, ?2) LIMIT 3",
      [TOP_KEYS] = "SELECT key, score, corrected FROM s(?1, 3, ?2)",
      [FAULTS] = ("SELECT key FROM s(?1, 5, ?2) JOIN docs ON id = key"
                  " WHERE NOT score BETWEEN 1e-300 AND 1e300"
                  " OR zsearch_highlight(title, found, '', '') IS NOT title"),
      [WRONG_TOTAL] = ("SELECT total FROM s(?1, 1, ?2)"
                       " WHERE total <> (SELECT count(score) FROM s(?1, -1, ?2))"),
      [UNRANKED_KEYS] = "SELECT key, missing FROM s(?1, -1, ?2 || ' unranked') ORDER BY key",
      [WRONG_COMPLETIONS] = ("SELECT completion, hits FROM zcomplete('s', ?1, 3) WHERE hits < 1"
                             " OR NOT EXISTS (SELECT 1 FROM s(completion, 1))")};
  db = db_open_plain(":memory:");
  require(sqlite3_zfunc_init(db, NULL, NULL) == SQLITE_OK, "zfunc");
  create_docs(db, "INTEGER", 60, 30);
  run(db, "INSERT INTO docs(title, body) VALUES ('Copper kettles', 'e-mail 555 0199 C++ 1½'), "
          "('Müller', 'getTeaPot DW745X'),"
          " ('不锈钢水壶', '도서관에서'), ('Winterhandschuhe', 'лампами กาต้มน้ำ');"
          "CREATE VIRTUAL TABLE s USING zindex(docs, title, body)");
  for (size_t i = 0; i < STATEMENTS; i++)
    statements[i] = db_prepare(db, TEXTS[i]);
}

static Bytes rows_of(size_t statement) {
  Bytes rows = bytes_of("", 0);
  require(db_collect(statements[statement], &rows) == SQLITE_DONE, sqlite3_errmsg(db));
  return rows;
}

// Takes over both.
static void require_same(Bytes a, Bytes b, const char *what) {
  if (!bytes_equal(a, b))
    printf("%s\n%s\n", a.data, b.data);
  require(bytes_equal(a, b), what);
  free(a.data);
  free(b.data);
}

static const char *end_at(char byte, const char *from, const char *end) {
  const char *found = memchr(from, byte, (size_t)(end - from));
  return found ? found : end;
}

static void bind_question(const char *query, const char *end) {
  static const char *const OPTIONS[] = {"all ", "exact ", "prefixes ", "in=title ", "in=body "};
  static const char *const SYNTAXES[] = {"", "literal", "operators", "operators"};
  const char *tab = end_at('\t', query, end);
  const unsigned bits = tab + 1 < end ? (uint8_t)tab[1] : 0;
  Bytes options = bytes_of("", 0);
  for (size_t i = 0; i < COUNT(OPTIONS); i++)
    bytes_add_string(&options, bits >> i & 1 ? OPTIONS[i] : "");
  bytes_add_string(&options, SYNTAXES[(bits >> COUNT(OPTIONS)) % COUNT(SYNTAXES)]);
  for (size_t i = KEYS; i < STATEMENTS; i++) {
    sqlite3_bind_text(statements[i], 1, query, (int)(tab - query), SQLITE_TRANSIENT);
    if (i != WRONG_COMPLETIONS)
      sqlite3_bind_text(statements[i], 2, (const char *)options.data, -1, SQLITE_TRANSIENT);
  }
  free(options.data);
}

static void require_laws(bool optimizes) {
  require_same(rows_of(FIRST_KEYS), rows_of(TOP_KEYS), "the same order with top");
  require_same(rows_of(FAULTS), bytes_of("", 0), "a score, and a query in found");
  require_same(rows_of(WRONG_TOTAL), bytes_of("", 0), "the number of rows in total");
  require_same(rows_of(WRONG_COMPLETIONS), bytes_of("", 0), "rows for each completion");
  const Bytes before = rows_of(KEYS);
  if (optimizes)
    run(db, "INSERT INTO s(s) VALUES ('optimize'), ('integrity-check')");
  require_same(before, rows_of(UNRANKED_KEYS), "the same rows unranked, and after optimize");
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
  if (!db)
    prepare_all();
  const char *query = size ? (const char *)input : "";
  const char *end = query + size;
  const char *line_end = end_at('\n', query, end);
  bind_question(query, line_end);
  run(db, "BEGIN");
  while (line_end < end) {
    const char *line = line_end + 1;
    line_end = end_at('\n', line, end);
    const char *tab = end_at('\t', line, line_end);
    sqlite3_bind_text(statements[INSERT], 1, line, (int)(tab - line), SQLITE_TRANSIENT);
    sqlite3_bind_blob(statements[INSERT], 2, tab, (int)(line_end - tab), SQLITE_TRANSIENT);
    free(rows_of(INSERT).data);
  }
  require_laws(size % 4 == 0); // optimize takes most of the time
  run(db, "ROLLBACK");
  return 0;
}
