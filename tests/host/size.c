// Large values: the memory that each search takes, and its arithmetic. MEGABYTES sets their size.
// With LARGEST=1, also values at SQLite's limit of 10^9 bytes.
#include "support/db.h"

enum { MEGABYTE = 1000 * 1000, SEARCH_MEMORY = 16 * MEGABYTE };

static sqlite3 *db;
static Bytes text;

// Fills `text` with a unit, as often as it fits whole. Returns how often that is.
static sqlite3_int64 fill(const char *unit, size_t size) {
  const size_t unit_size = strlen(unit);
  const size_t count = size / unit_size;
  free(text.data);
  text = (Bytes){allocate(count, unit_size), count * unit_size, 0};
  memcpy(text.data, unit, unit_size);
  for (size_t done = unit_size; done < text.size; done *= 2)
    memcpy(text.data + done, text.data, done < text.size - done ? done : text.size - done);
  return (sqlite3_int64)count;
}

// ?1 is the text, bound so that SQLite needs no copy of it. Expects an answer, or if that is
// negative, the error with that code.
static void expect(const char *sql, sqlite3_int64 expected, size_t memory) {
  sqlite3_stmt *statement = db_prepare(db, sql);
  sqlite3_bind_text(statement, 1, (char *)text.data, -1, SQLITE_STATIC);
  const sqlite3_int64 before = sqlite3_memory_used();
  sqlite3_memory_highwater(1);
  const int rc = sqlite3_step(statement);
  const sqlite3_int64 got = rc == SQLITE_ROW ? sqlite3_column_int64(statement, 0) : -rc;
  const sqlite3_int64 taken = sqlite3_memory_highwater(0) - before;
  check(got == expected, "%.200s gives %lld, not %lld", sql, got, expected);
  check(taken <= (sqlite3_int64)memory, "%.200s takes %lld bytes", sql, taken);
  sqlite3_finalize(statement);
}

static void test_searches(size_t size) {
  sqlite3_int64 n = fill("a", size);
  expect("SELECT zcount(?1, printf('%.500c', 'a'))", n - 499, SEARCH_MEMORY);
  expect("SELECT zcount(?1, printf('%.499cb', 'a'), 1, 'cyclic')", n, SEARCH_MEMORY);
  expect("SELECT zcount(?1, printf('%.498cbb', 'A'), 2, 'nocase nooverlap')", n / 500,
         SEARCH_MEMORY);
  expect("SELECT zcount(?1, printf('%.500c', 'b'), 9223372036854775807, 'typos')", n / 500,
         SEARCH_MEMORY);
  expect("SELECT zdistance(?1, printf('%.499cb', 'a'), 9223372036854775807, 'edits')", 1,
         SEARCH_MEMORY);
  expect("SELECT zfind_near(?1, printf('%.497cbbb', 'a'), 2, 'edits')", 0, SEARCH_MEMORY);
  expect("SELECT count(*) FROM zmatches(?1, 'aaaa', 0, 'nooverlap')", n / 4, size + SEARCH_MEMORY);
  expect("SELECT max(z) FROM zarray(?1)", n - 1, 6 * size);
  text.data[text.size - 1] = 'b';
  expect("SELECT zperiod(?1)", n, 5 * size);

  n = fill("Grüße, e\xCC\x81t\xC3\xA9 ", size);
  expect("SELECT zcount(?1, 'GRUSSE, ETE', 0, 'nocase noaccent')", n, SEARCH_MEMORY);
  expect("SELECT zcount(?1, 'gursse', 1, 'typos nocase noaccent')", n, SEARCH_MEMORY);
  expect("SELECT zcount(?1, ' grusse', 0, 'cyclic nocase noaccent')", n, SEARCH_MEMORY);
  expect("SELECT length(zfold(?1))", 12 * n, 2 * size);

  fill("\xCC\x81", size);
  text.data[0] = text.data[1] = 'a';
  expect("SELECT zcount(?1, printf('%.40000c', 'a'), 0, 'cyclic noaccent')", 2, SEARCH_MEMORY);
}

// Long runs of what folding drops, or of what a word or a cluster takes in.
static void test_runs(size_t size) {
  static const char *const DROPPED[] = {"-", "\xC2\xAD", "\xCC\x81", "\xF3\xA0\x81\xA7"};
  for (size_t i = 0; i < sizeof DROPPED / sizeof *DROPPED; i++) {
    fill(DROPPED[i], size / 4 * 4);
    memcpy(text.data, "note", 4);
    memcpy(text.data + text.size - 4, "book", 4);
    expect("SELECT zcount(?1, 'notbook', 1, 'typos words novariant noaccent nopunct')", 1,
           SEARCH_MEMORY);
    expect("SELECT zsearch(?1, 'notebook') > 0", 1, SEARCH_MEMORY);
    expect("SELECT zedits(?1, 'notebooks', 9, 'novariant noaccent nopunct')", 1, SEARCH_MEMORY);
  }
  sqlite3_int64 n = fill("\xCC\x81", size);
  expect("SELECT zcount(?1, char(769), 0, 'words')", n, SEARCH_MEMORY);
  expect("SELECT length(zhighlight(?1, char(769), '[', ']'))", n + 2,
         3 * size); // length() copies it
  n = fill("🇨", size / 8 * 8);
  expect("SELECT length(zhighlight(?1, '🇨', '[', ']'))", 2 * n, 3 * size);
}

static void test_search_box(size_t size) {
  fill("green tea ", size);
  expect("SELECT zsearch(?1, 'tea gren') > 0", 1, SEARCH_MEMORY);
  expect("SELECT length(zsearch_snippet(?1, 'tea gren', '[', ']', 9))", 14, SEARCH_MEMORY);
  fill("alpha beta gamma delta ", size / 20);
  expect("SELECT zsearch(?1, replace(printf('%.25c', 'x'), 'x', 'delta gama bet lpha ')) > 0", 1,
         SEARCH_MEMORY);
}

// The longest wait that the best-first rule can cause: each copy overlaps the next by one letter
// and is one farther from the pattern.
static void test_lookahead(void) {
  enum { LENGTH = 500 };
  char pattern[LENGTH + 1] = "";
  memset(pattern, 'a', LENGTH);
  pattern[0] = pattern[LENGTH - 1] = 'x';
  fill("a", (size_t)LENGTH * (LENGTH - 1) / 2 + 1);
  for (size_t copy = 0; copy < LENGTH / 2; copy++) {
    uint8_t *start = text.data + copy * (LENGTH - 1);
    start[0] = start[LENGTH - 1] = 'x';
    memset(start + 1, 'b', LENGTH / 2 - 1 - copy);
  }
  char *sql = sqlite3_mprintf("SELECT zcount(?1, %Q, 500, 'edits') > 100", pattern);
  expect(sql, 1, SEARCH_MEMORY);
  sqlite3_free(sql);
}

// Beyond its one copy of the text, zpatterns takes memory for the list alone, and only once.
static void test_lists(size_t size) {
  enum { PATTERNS = 1000 * 1000, PATTERN_SIZE = 16, EACH_PATTERN = 200, NO_COMPILING = 100 * 1000 };
  db_execute(db, "CREATE VIEW numbers AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)"
                 " SELECT i FROM n;"
                 "CREATE TABLE words AS SELECT 'tea' AS word UNION ALL SELECT 'green tea'"
                 " UNION ALL SELECT 'coffee ' || i FROM numbers LIMIT 100;"
                 "CREATE VIRTUAL TABLE drinks USING zpatterns(words, word);"
                 "CREATE TABLE codes AS SELECT printf('%08x%08x', i * 2654435761 % 4294967291,"
                 " i * 40503 * 40503 % 4294967291) AS code FROM numbers LIMIT 1000000;"
                 "CREATE VIRTUAL TABLE coded USING zpatterns(codes, code)");
  const sqlite3_int64 n =
      fill("green tea, and with it a slice of cake or, on Sundays, crème brûlée. ", size);
  expect("SELECT count(*) FROM drinks(?1)", 2 * n, size + SEARCH_MEMORY / 4);
  expect("SELECT count(*) FROM drinks(?1, 1, 'typos noaccent words nooverlap')", n,
         size + SEARCH_MEMORY / 4);

  static const char SEARCH[] =
      "SELECT count(*) FROM codes, coded(upper(substr(code, 2)), 1, 'typos nocase')"
      " WHERE codes.rowid = 77777 AND pattern = code";
  expect(SEARCH, 1, (size_t)PATTERNS * (PATTERN_SIZE + EACH_PATTERN));
  expect(SEARCH, 1, NO_COMPILING);
  db_execute(db, "BEGIN; INSERT INTO words VALUES ('cocoa')");
  expect(SEARCH, 1, NO_COMPILING);
  db_execute(db, "COMMIT; DROP TABLE coded; DROP TABLE codes");
}

static void test_too_big(size_t size) {
  fill("<", size);
  const int limit = sqlite3_limit(db, SQLITE_LIMIT_LENGTH, (int)(2 * size));
  expect("SELECT zhighlight(?1, 'x', '', '', 0, 'html')", -SQLITE_TOOBIG, MEGABYTE);
  expect("SELECT zsnippet(?1, '<', '[', ']', 9223372036854775807)", -SQLITE_TOOBIG, MEGABYTE);
  fill("ΐ", size);
  expect("SELECT zfold(?1, 'nocase')", -SQLITE_TOOBIG, MEGABYTE);
  fill("\xCC\x81", size);
  text.data[0] = text.data[1] = 'a';
  expect("SELECT matched FROM zmatches(?1, 'aaaaaaaa', 0, 'cyclic noaccent')", -SQLITE_TOOBIG,
         size + MEGABYTE);
  sqlite3_limit(db, SQLITE_LIMIT_LENGTH, limit);
  expect("SELECT zcount('a', ?1, 2)", -SQLITE_ERROR, MEGABYTE);
}

static void test_largest(void) {
  const size_t size = (size_t)sqlite3_limit(db, SQLITE_LIMIT_LENGTH, -1);
  const sqlite3_int64 n = fill("a", size);
  text.data[size - 1] = 'b';
  expect("SELECT zcount(?1, 'aa')", n - 2, SEARCH_MEMORY);
  expect("SELECT zcount(?1, 'xy', 9223372036854775807)", n - 1, SEARCH_MEMORY);
  expect("SELECT zfind_near(?1, 'bb', 1, 'typos nocase')", n - 1, SEARCH_MEMORY);
  expect("SELECT pos + len FROM zmatches(?1, 'baa', 0, 'cyclic')", n + 3, size + SEARCH_MEMORY);
  expect("SELECT length(zsnippet(?1, 'b', '[', ']', 3))", 7, SEARCH_MEMORY);
  expect("SELECT zhighlight(?1, 'b', '[', ']')", -SQLITE_TOOBIG, SEARCH_MEMORY);
  expect("SELECT zperiod(?1)", n, 5 * size);
  // Folding makes this text longer than the largest value.
  const sqlite3_int64 letters = fill("ΐ", size);
  expect("SELECT zcount(?1, 'x', 1, 'nocase')", 3 * letters, SEARCH_MEMORY);
}

int main(void) {
  const size_t size = setting("MEGABYTES", 100) * MEGABYTE;
  db = db_open(":memory:", "");
  test_searches(size);
  test_runs(size);
  test_search_box(size);
  test_lookahead();
  test_lists(size);
  test_too_big(size);
  if (setting("LARGEST", 1))
    test_largest();
  sqlite3_close(db);
  free(text.data);
  return check_summary("size");
}
