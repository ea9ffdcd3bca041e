// A row of MEGABYTES, and a word of a megabyte: the memory that they take, and how soon an
// interrupt ends a build. Needs SQLite 3.41 or later. As in tests/host/interrupt.c, the delay is
// processor time, which a busy machine does not stretch.
#include "index/sql.h"

#include <pthread.h>
#include <time.h>

enum {
  MEGABYTE = 1000 * 1000,
  BUILD_MEMORY = 256 * MEGABYTE,
  KEPT_MEMORY = 64 * MEGABYTE,
  SMALL_MEMORY = 8 * MEGABYTE,
  LATEST_MS = 250
};

#define CREATE "CREATE VIRTUAL TABLE s USING zindex(docs, body)"

static sqlite3 *db;
static clockid_t clock_of_build;

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(clock_of_build, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

// Takes the time at which to interrupt, and leaves that at which it did.
static void *interrupt_at(void *argument) {
  double *time = argument;
  for (int waits = 0; waits < 100000 && milliseconds() < *time; waits++)
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
  sqlite3_interrupt(db);
  *time = milliseconds();
  return NULL;
}

static void expect_interrupt(double after) {
  double time = milliseconds() + after;
  pthread_t thread;
  require(pthread_create(&thread, NULL, interrupt_at, &time) == 0, "a thread");
  const int rc = attempt(db, CREATE);
  const double ended = milliseconds();
  pthread_join(thread, NULL);
  check(rc == SQLITE_INTERRUPT && ended - time < LATEST_MS, "after %.0f ms: code %d, %.0f ms later",
        after, rc, ended - time);
  expect(db, "SELECT name FROM sqlite_master", "docs");
}

static void expect_within(const char *sql, const char *values, size_t memory) {
  sqlite3_memory_highwater(1);
  expect(db, sql, values);
  const sqlite3_int64 taken = sqlite3_memory_highwater(0);
  check(taken <= (sqlite3_int64)memory, "%.200s takes %lld bytes", sql, taken);
}

static void open_with_row(char *text, size_t size) {
  db = db_open(fresh_file(), "");
  run(db,
      "PRAGMA synchronous = OFF; CREATE TABLE docs(body); INSERT INTO docs VALUES ('a needle')");
  sqlite3_stmt *insert = db_prepare(db, "INSERT INTO docs VALUES (?1)");
  sqlite3_bind_text(insert, 1, text, (int)size, free);
  require(sqlite3_step(insert) == SQLITE_DONE, "the row");
  sqlite3_finalize(insert);
}

// Nearly all words differ, which takes the most memory. SQLite itself holds the row.
static void test_large_row(size_t size, size_t interrupts) {
  static const char END[] = " 1234 needle";
  char *text = allocate(size, 1);
  Random random = {1};
  for (size_t at = 0; at < size; at++)
    text[at] = (char)(at % 8 == 7 ? ' ' : 'o' + random_below(&random, 12));
  memcpy(text + size - strlen(END), END, sizeof END);
  open_with_row(text, size);
  const double started = milliseconds();
  expect_within(CREATE, "", BUILD_MEMORY + size);
  const double duration = milliseconds() - started;
  expect_within("SELECT key, found > '' FROM s('\"1234 needle\" neddle')", "2 1",
                KEPT_MEMORY + size);
  expect_within("INSERT INTO s(s) VALUES ('integrity-check')", "", KEPT_MEMORY + size);
  check(sqlite3_memory_used() <= KEPT_MEMORY, "%lld bytes are kept", sqlite3_memory_used());
  run(db, "DROP TABLE s");
  for (size_t i = 0; i < interrupts; i++)
    expect_interrupt(0.75 * duration * (double)(i + 1) / (double)interrupts);
  sqlite3_close(db);
}

static void open_with_repeats(const char *unit, size_t size) {
  const size_t unit_size = strlen(unit);
  char *text = allocate(size, 1);
  size -= size % unit_size;
  for (size_t at = 0; at < size; at++)
    text[at] = unit[at % unit_size];
  open_with_row(text, size);
}

// A search must not keep all the positions that it meets in a row.
static void test_many_uses(size_t size) {
  open_with_repeats("tea pot ", size);
  expect_within(CREATE, "", BUILD_MEMORY + size);
  expect_within("SELECT key, found > '' FROM s('\"pot tea\" teapot tae')", "2 1",
                SMALL_MEMORY + size);
  sqlite3_close(db);
}

static void test_long_word(const char *unit) {
  open_with_repeats(unit, MEGABYTE);
  expect_within(CREATE, "", BUILD_MEMORY);
  expect_within("SELECT key FROM s((SELECT substr(body, 1, 300) FROM docs WHERE rowid = 2));"
                "INSERT INTO s(s) VALUES ('integrity-check')",
                "2", SMALL_MEMORY);
  sqlite3_close(db);
}

int main(void) {
  static const char *const UNITS[] = {"x", "7", "xY", "x7", "ü", "水"};
  require(sqlite3_libversion_number() >= 3041000, "SQLite 3.41");
  pthread_getcpuclockid(pthread_self(), &clock_of_build);
  const size_t megabytes = setting("MEGABYTES", 100);
  test_large_row(megabytes * MEGABYTE, 1 + megabytes / 16);
  test_many_uses(megabytes * MEGABYTE / 4);
  for (size_t i = 0; i < COUNT(UNITS); i++)
    test_long_word(UNITS[i]);
  return check_summary("large");
}
