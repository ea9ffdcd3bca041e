// sqlite3_interrupt must end a search inside one value. Needs SQLite 3.41 or later, and is meant
// for a library that was built against older headers. We measure the processor time that the search
// uses after the call, which a busy machine does not stretch.
#include "support/db.h"
#include "zfunc.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>

enum { TEXT_SIZE = 400 * 1000 * 1000, LATEST_MS = 100 };

typedef struct {
  sqlite3 *db;
  clockid_t clock; // of the searching thread
  double started;
  double interrupted;
} Interrupter;

static double milliseconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void *interrupt_soon(void *argument) {
  Interrupter *interrupter = argument;
  for (int waits = 0; waits < 2000 && milliseconds(interrupter->clock) < interrupter->started + 30;
       waits++)
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
  sqlite3_interrupt(interrupter->db);
  interrupter->interrupted = milliseconds(interrupter->clock);
  return NULL;
}

static double longest;

static void expect_interrupt(sqlite3 *db, const char *text, const char *sql) {
  sqlite3_stmt *statement = db_prepare(db, sql);
  sqlite3_bind_text(statement, 1, text, -1, SQLITE_STATIC);
  Interrupter interrupter = {.db = db};
  pthread_getcpuclockid(pthread_self(), &interrupter.clock);
  interrupter.started = milliseconds(interrupter.clock);
  pthread_t thread;
  require(pthread_create(&thread, NULL, interrupt_soon, &interrupter) == 0, "a thread");
  const int rc = sqlite3_step(statement);
  const double ended = milliseconds(interrupter.clock);
  pthread_join(thread, NULL);
  const double delay = ended - interrupter.interrupted;
  longest = delay > longest ? delay : longest;
  check(rc == SQLITE_INTERRUPT && delay < LATEST_MS, "%s: code %d after %.0f ms", sql, rc, delay);
  sqlite3_finalize(statement);
  check(db_integer(db, "SELECT zcount('aa', 'a')") == 2, "unusable after %s", sql);
}

// With an argument, tests the static library in place of the loadable one.
int main(int argc, char **argv) {
  (void)argv;
  // The prefilter must not be able to skip these, or they end before the interrupt comes.
  static const char *const ON_LETTERS[] = {
      "SELECT zcount(?1, printf('%.1000c', 'a'))",
      "SELECT zcount(?1, printf('%.100000cb', 'a'), 1, 'cyclic')",
      "SELECT zcount(?1, printf('%.49000c', 'a'), 2)",
      "SELECT zfind_near(?1, printf('%.49000cbbb', 'a'), 2, 'typos')",
      "SELECT zcount(?1, printf('%.49000c', 'b'), 49000, 'edits')",
      "SELECT zdistance(?1, printf('%.20c', 'b'), 20, 'edits')",
      "SELECT zcount(?1, printf('%.300c', 'b'), 30, 'edits')",
      "SELECT zcount(?1, 'aaaaa', 0, 'nooverlap')",
      "SELECT zcount('a', ?1, 1)",
      "SELECT zhighlight(?1, 'b', '', '', 0, 'html')",
      "SELECT zsnippet(?1, 'b', '', '', 1e9)",
      "SELECT zfold(?1)",
      "SELECT zperiod(?1)",
      "SELECT zcount(?1, 'aa', 0, 'words')",
      "SELECT zcount(?1, printf('%.1000c', 'n'), 0, 'iupac')",
      "SELECT zdistance(?1, printf('%.40000c', 'b'), 30000, 'edits')",
      "SELECT zedits(?1, 'abc')",
      "SELECT zrevcomp(?1)",
      "SELECT zplain(?1, 'html')",
      "SELECT zplain(?1, 'markdown')",
      "SELECT zplain(?1, 'json')",
      "SELECT ztext(?1, 'utf-16le')",
      "SELECT zsearch(?1, 'aaaa')",
      "SELECT zsearch(?1, printf('%.40000c', 'a'))",
      "SELECT zsearch_highlight(?1, 'aaaa', '', '')",
      "SELECT zsearch_snippet(?1, 'aaaa', '', '', 9)",
      "SELECT pos FROM zmatches(?1, printf('%.1000cbb', 'a'))",
      "SELECT z FROM zarray(?1) WHERE pos = 2",
      "SELECT pos FROM near(?1)",
      "SELECT pos FROM near(?1, 2, 'typos')",
      "SELECT pos FROM near(?1, 1, 'edits nooverlap')",
      "SELECT pos FROM near(?1, 1, 'cyclic nopunct')",
      "SELECT count(*) FROM near(?1, 999, 'edits nooverlap')",
      "SELECT pos FROM endless('a')",
      "SELECT pos FROM vast('a', 1, 'typos nocase')",
  };
  static const char *const ON_ACCENTS[] = {
      "SELECT zcount(?1, 'x', 0, 'noaccent')",
      "SELECT zcount('x', ?1, 0, 'noaccent')",
      "SELECT zcount(?1, char(769), 0, 'words novariant')",
      "SELECT zsnippet(?1, char(769), '', '', 1)",
      "SELECT zsearch(?1, 'x')",
      "SELECT zsearch_snippet(?1, 'x', '', '', 9)",
      "SELECT ztext(?1)",
      "SELECT zfold(?1)",
      "SELECT pos FROM near(?1, 0, 'noaccent words')",
  };
  // The last has been read, so what is interrupted is the compiling.
  static const char LISTS[] =
      "CREATE VIEW numbers AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM "
      "n;"
      "CREATE VIRTUAL TABLE endless USING zpatterns(numbers, i);"
      "CREATE TABLE runs AS SELECT printf('%.*cbcd', 3 * i, 'a') AS run FROM numbers LIMIT 200;"
      "CREATE VIRTUAL TABLE near USING zpatterns(runs, run);"
      "CREATE TABLE codes AS SELECT printf('%d%.90c', i, 'X') AS code FROM numbers LIMIT 300000;"
      "CREATE VIRTUAL TABLE vast USING zpatterns(codes, code);"
      "SELECT pos FROM vast('a')";
  require(sqlite3_libversion_number() >= 3041000, "SQLite 3.41");
  sqlite3 *db = argc > 1 ? db_open_plain(":memory:") : db_open(":memory:", "");
  require(argc == 1 || sqlite3_zfunc_init(db, NULL, NULL) == SQLITE_OK, "the static library");
  db_execute(db, LISTS);
  char *text = allocate(TEXT_SIZE, 1);
  memset(text, 'a', TEXT_SIZE);
  text[TEXT_SIZE - 1] = 'b';
  for (size_t i = 0; i < sizeof ON_LETTERS / sizeof *ON_LETTERS; i++)
    expect_interrupt(db, text, ON_LETTERS[i]);
  for (size_t i = 0; i < TEXT_SIZE; i++)
    text[i] = "\xCC\x81"[i % 2];
  for (size_t i = 0; i < sizeof ON_ACCENTS / sizeof *ON_ACCENTS; i++)
    expect_interrupt(db, text, ON_ACCENTS[i]);
  printf("the slowest stop took %.1f ms\n", longest);
  free(text);
  sqlite3_close(db);
  return check_summary("interrupt");
}
