// Fails each allocation in turn. A statement must give its right answer or SQLITE_NOMEM, leak
// nothing, and leave the connection working.
#include "support/db.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static sqlite3_mem_methods real;
static struct {
  long countdown; // the allocation that brings this to 0 fails
  bool lasting;   // and so do all after it
  bool struck;
} fault;

static bool must_fail(void) {
  const bool fails = (fault.countdown && --fault.countdown == 0) || (fault.struck && fault.lasting);
  fault.struck |= fails;
  return fails;
}

static void *faulty_malloc(int size) {
  return must_fail() ? NULL : real.xMalloc(size);
}

static void *faulty_realloc(void *block, int size) {
  return must_fail() ? NULL : real.xRealloc(block, size);
}

static void arm(long nth, bool lasting) {
  fault.countdown = nth;
  fault.lasting = lasting;
  fault.struck = false;
}

// Whether an allocation failed.
static bool disarm(void) {
  const bool struck = fault.struck;
  arm(0, false);
  return struck;
}

static int run(sqlite3 *db, const char *sql, Bytes *rows) {
  sqlite3_stmt *statement = NULL;
  int rc = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
  rows->size = 0;
  if (rc == SQLITE_OK)
    rc = db_collect(statement, rows);
  if (rc == SQLITE_ERROR)
    bytes_add_string(rows, sqlite3_errmsg(db));
  sqlite3_finalize(statement);
  return rc;
}

static Random random_numbers = {1};

// How far the sweep has got.
static struct {
  const char *encoding;
  int statement;
} progress;

// With SHORT=1, a sweep takes every other allocation, and the lasting sweep those between. Only a
// statement that allocates for each of many rows gets far, so its later ones are just sampled.
static long next_allocation(long nth, int lasting) {
  enum { ALWAYS_TRIED = 200, LONGEST_STEP = 100 };
  if (!setting("SHORT", 0))
    return nth + 1;
  if (nth < ALWAYS_TRIED)
    return nth + 1 + (nth % 2 == lasting);
  return nth + 1 + (long)random_below(&random_numbers, LONGEST_STEP);
}

// Running the whole statement again takes most of the time, so the slow builds do it less often.
static bool runs_again(void) {
  enum { ALWAYS_FROM_PERCENT = 30 };
  return !setting("SHORT", 0) ||
         random_below(&random_numbers, ALWAYS_FROM_PERCENT) < setting("PERCENT", 100);
}

// Each try starts with nothing compiled, so the same allocations come in the same order. That takes
// a second load or, if it is not NULL, `renewal`.
static void fail_each_after(sqlite3 *db, const char *renewal, const char *sql) {
  Bytes right = bytes_of("", 0);
  Bytes got = bytes_of("", 0);
  if (renewal)
    db_execute(db, renewal);
  const int right_rc = run(db, sql, &right);
  require(right_rc == SQLITE_DONE || (right.size && right.data[0] == 'z'), sql);
  progress.statement++;
  for (int lasting = 0; lasting < 2; lasting++) {
    bool struck = true;
    for (long nth = 1; struck; nth = next_allocation(nth, lasting)) {
      show_progress("oom: %s, statement %d, allocation %ld", progress.encoding, progress.statement,
                    nth);
      if (renewal)
        db_execute(db, renewal);
      else
        require(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK, "a load");
      arm(nth, lasting);
      const int rc = run(db, sql, &got);
      struck = disarm();
      // SQLite itself may lose the text of an error, but not the error.
      const bool right_answer = rc == right_rc && (rc == SQLITE_ERROR || bytes_equal(got, right));
      check(right_answer || (struck && rc == SQLITE_NOMEM), "allocation %ld of %s: %d", nth, sql,
            rc);
      check(db_integer(db, "SELECT zcount('aaa', 'aa')") == 2, "unusable after %s", sql);
      if (runs_again())
        check(run(db, sql, &got) == right_rc && bytes_equal(got, right), "changed: %s", sql);
    }
  }
  free(right.data);
  free(got.data);
}

static void fail_each_allocation(sqlite3 *db, const char *sql) {
  fail_each_after(db, NULL, sql);
}

static void test_lists(sqlite3 *db) {
  static const char *const SEARCHES[] = {
      "SELECT m.* FROM docs, tags(body) AS m WHERE docs.rowid < 5",
      "SELECT * FROM tags('Éab, wrod7 ' || printf('%.5000c', '-'), '1', 'typos nocase words')",
      "SELECT * FROM tags('abab word12', 2, 'edits nooverlap noaccent')",
      "SELECT (SELECT max(matched) FROM tags('d1 wor', rowid % 2, 'cyclic')) FROM docs",
      "SELECT *, z_options FROM tags(x'6162ff6161', 0, 'html')",
      "SELECT * FROM tags('a', -1)",
  };
  db_execute(db, "CREATE TABLE list AS SELECT pattern AS word FROM docs"
                 " UNION ALL SELECT 'word' || pos FROM zarray(zeroblob(14));"
                 "CREATE VIEW listed AS SELECT word FROM list");
#define CREATE_TAGS "CREATE VIRTUAL TABLE IF NOT EXISTS temp.tags USING zpatterns"
#define DROP_TAGS "DROP TABLE IF EXISTS tags;"
  fail_each_after(db, DROP_TAGS, CREATE_TAGS "(main.list, word)");
  fail_each_after(db, DROP_TAGS, "CREATE VIRTUAL TABLE bad USING zpatterns(list, missing)");
  // With the list read already, the short form gets as far as the compiling.
  for (size_t i = 0; i < sizeof SEARCHES / sizeof *SEARCHES; i++)
    fail_each_after(db, DROP_TAGS CREATE_TAGS "(list, word); SELECT * FROM tags('', 0, 'nopunct')",
                    SEARCHES[i]);
  fail_each_after(db, DROP_TAGS CREATE_TAGS "(listed, word)", SEARCHES[0]);
  fail_each_after(db, "UPDATE list SET word = 'word' || (word = 'word0') WHERE rowid = 9",
                  SEARCHES[0]);
}

static void test_searches(sqlite3 *db) {
  static const char *const CALLS[] = {
      "SELECT zcount(body, %s) FROM docs",
      "SELECT zfind_near(body, %s) FROM docs",
      "SELECT zdistance(body, %s) FROM docs",
      "SELECT (SELECT sum(pos + len + length(matched)) FROM zmatches(body, %s)) FROM docs",
  };
  static const char *const ARGUMENTS[] = {
      "'ab'",
      "pattern, 0",
      "pattern, 1",
      "pattern, '2'",
      "pattern, 0, 'cyclic'",
      "pattern, 1, 'cyclic nocase'",
      "pattern, 1, 'nooverlap'",
      "pattern, 2, 'edits'",
      "'Éab', 1, 'typos nocase noaccent'",
      "pattern, 1, 'typos words novariant nopunct'",
      "pattern, 9, 'edits iupac'",
      "pattern, 999, 'edits'",
  };
  for (size_t call = 0; call < sizeof CALLS / sizeof *CALLS; call++) {
    for (size_t i = 0; i < sizeof ARGUMENTS / sizeof *ARGUMENTS; i++) {
      char sql[256];
      snprintf(sql, sizeof sql, CALLS[call], ARGUMENTS[i]);
      fail_each_allocation(db, sql);
    }
  }
}

static void test_statements(const char *encoding) {
  static const char *const OTHERS[] = {
      "SELECT zhighlight(body, pattern, 1, 2.5, 1, 'edits html') FROM docs",
      "SELECT zhighlight(body, 'a', '<strong class=found>', '</strong>') FROM docs",
      "SELECT zsnippet(body, pattern, '[', zeroblob(2), '5', 1, 'typos') FROM docs",
      "SELECT zfold(body), zfold(pattern, 'nocase'), zperiod(body), zperiod(body || '!') FROM docs",
      "SELECT sum(z) FROM docs, zarray(body)",
      "SELECT sum(z), max(z_text) FROM docs, zarray(body, pattern)",
      "SELECT z_text, z_pattern, z_k, z_options FROM zmatches(12, zeroblob(1), 1, 'html')",
      "SELECT zcount(zeroblob(300), zeroblob(40)), zfunc_version(), zfunc_kernel()",
      "SELECT zcount(printf('%.40000cseparate', '-'), 'seperate', 1, 'edits')",
      "SELECT zcount(printf('%.140000cЯблоко', '-'), 'яблоко', 0, 'nocase')",
      "SELECT zcount(' , , ,', printf(' ,%.200c', 'b'), 999, 'typos'), zdistance('яблоко', "
      "'облако', 9, 'edits')",
      "SELECT sum(zcount(body, 'ab') + zcount(body, pattern, 1, 'html')) FROM docs, "
      "zarray('0123456789012345678901234')",
      "SELECT zcount('a', printf('%.70000c', 'a') || column1) FROM (VALUES (1), (2))",
      "SELECT zedits(body, pattern), zedits(body, pattern, '2', 'typos nopunct'), zrevcomp(body) "
      "FROM docs",
      "SELECT zplain(body, 'html'), zplain('[[' || quote(12) || ']]', 'json'), zplain(body, "
      "'json'),"
      " zplain('[a]: b' || char(10, 10) || '> *[a]*' || char(10) || '> ' || body, 'markdown')"
      " FROM docs",
      "SELECT m.* FROM docs, zsearch_marks(body, pattern) AS m",
      "SELECT ztext(body, 'latin1'), ztext(body, 'utf-16be'), ztext(12) FROM docs",
      "SELECT zsearch(body, pattern, 'éab'), zsearch(1, 2, 3, 4, 5, 6, 7, 8, body, pattern) FROM "
      "docs",
      "SELECT zsearch_highlight(body || ' seperate', pattern || ' separate', 1, 2, 'html') FROM "
      "docs",
      "SELECT zsearch_snippet(body, pattern, '[', ']', '5') FROM docs",
      "SELECT zsearch('Müller .5 도서관', 'mueler 0.5 돗')",
      "SELECT ztext(x'e9')",
      "SELECT ztext('a', 'gbk')",
      "SELECT zedits('a', 'b', 1, 'cyclic')",
      "SELECT zsearch('a', replace(printf('%.101c', 'a'), 'a', 'a '))",
      "SELECT zcount('a', 'a', -1)",
      "SELECT zcount('a', 'a', 'nocase')",
      "SELECT zfold('a', 'bad')",
      "SELECT * FROM zmatches('a')",
      "SELECT * FROM zmatches('a', 'a', 0, 'cyclic edits')",
  };
  const sqlite3_int64 before = sqlite3_memory_used();
  sqlite3 *db = db_open(":memory:", "");
  char *setup = sqlite3_mprintf(
      "PRAGMA encoding = %Q; CREATE TABLE docs(body, pattern); INSERT INTO docs VALUES"
      " ('éab <ab> EAB', 'éab'), (12121, 21), (x'6162ff61', x'6161'), ('ab', 'bababab'),"
      " (printf('%%.700c', 'a'), printf('%%.70c', 'a')), (printf('%%.400c', 'a'), "
      "printf('%%.299cb', 'a'))",
      encoding);
  db_execute(db, setup);
  sqlite3_free(setup);
  progress.encoding = encoding;
  progress.statement = 0;
  test_searches(db);
  for (size_t i = 0; i < sizeof OTHERS / sizeof *OTHERS; i++)
    fail_each_allocation(db, OTHERS[i]);
  test_lists(db);
  check(sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == before, "a leak in %s",
        encoding);
}

enum { LOAD_SURVIVED = 40, LOAD_NOT_STRUCK, LOAD_WENT_WRONG };

// A failed load may unload the library, so whatever is still registered must be safe to call.
static int load_with_fault(long nth, bool from_sql, bool lasting) {
  static const char *const USES[] = {
      "SELECT count(*) FROM zmatches('aa', 'a')", "SELECT count(*) FROM zarray('aa')",
      "SELECT zcount('aa', 'a')", "SELECT zperiod('ab')", "SELECT 1 + (zsearch('a', 'a') > 0)"};
  char sql[512];
  sqlite3_snprintf(sizeof sql, sql, "SELECT load_extension(%Q) IS NULL", library_path());
  const sqlite3_int64 before = sqlite3_memory_used();
  sqlite3 *db = db_open_plain(":memory:");
  arm(nth, lasting);
  const bool loaded = from_sql
                          ? db_integer(db, sql) == 1
                          : sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK;
  // The first use of a table allocates too.
  const sqlite3_int64 first_use = loaded ? db_integer(db, USES[0]) : -1;
  const bool struck = disarm();
  bool right = first_use == 2 || (struck && first_use == -1);
  for (size_t i = 0; i < sizeof USES / sizeof *USES; i++) {
    const sqlite3_int64 answer = db_integer(db, USES[i]);
    right &= answer == 2 || (!loaded && answer == -1);
  }
  right &= sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK &&
           db_integer(db, USES[0]) == 2;
  right &= sqlite3_close(db) == SQLITE_OK && sqlite3_memory_used() == before;
  if (!right)
    return LOAD_WENT_WRONG;
  return struck ? LOAD_SURVIVED : LOAD_NOT_STRUCK;
}

// Some failures leave the library mapped for good, which would hide a dangling pointer in later
// rounds. So each has a process of its own.
static void test_loading(bool from_sql, bool lasting) {
  int outcome = LOAD_SURVIVED;
  for (long nth = 1; outcome == LOAD_SURVIVED; nth++) {
    fflush(stdout);
    if (fork() == 0)
      exit(load_with_fault(nth, from_sql, lasting));
    int status = 0;
    outcome = wait(&status) > 0 && WIFEXITED(status) ? WEXITSTATUS(status) : LOAD_WENT_WRONG;
    check(outcome == LOAD_SURVIVED || outcome == LOAD_NOT_STRUCK, "loading%s, allocation %ld",
          from_sql ? " from SQL" : "", nth);
  }
}

int main(void) {
  sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real);
  sqlite3_mem_methods faulty = real;
  faulty.xMalloc = faulty_malloc;
  faulty.xRealloc = faulty_realloc;
  sqlite3_config(SQLITE_CONFIG_MALLOC, &faulty);
  sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0);
  sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1);
  sqlite3_close(db_open_plain(":memory:"));
  for (int variation = 0; variation < 4; variation++)
    test_loading(variation / 2, variation % 2);
  test_statements("UTF-8");
  test_statements("UTF-16");
  return check_summary("oom");
}
