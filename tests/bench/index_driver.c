// Times prepared statements, so that no interpreter's work is counted.
//
//   index_driver LIBRARY DATABASE keep|reconnect ROUNDS SECONDS SETUP STATEMENT...
//
// Each line of the input is a call: the number of a statement, from 0, and its parameters, between
// tabs. All calls are made in turn, for ROUNDS rounds or until a round ends after SECONDS. Under
// `reconnect`, a call's time includes opening a connection, loading LIBRARY, running SETUP,
// preparing and closing. An empty LIBRARY is not loaded.
//
// Each line of the output answers a call: its best time in nanoseconds, its number of rows, its
// first value as an integer, and the most bytes that SQLite's allocator had handed out by its end.

#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include <sqlite3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_STATEMENTS = 8, FIRST_STATEMENT = 7 };

typedef struct {
  char *line;
  long long best, rows, first_value, memory;
} Call;

typedef struct {
  const char *library, *path, *setup;
  char **statements;
  long statement_count;
  bool reconnects;
  sqlite3 *db;
  sqlite3_stmt *prepared[MOST_STATEMENTS];
} Driver;

static _Noreturn void fail(const char *message) {
  (void)fprintf(stderr, "%s\n", message);
  exit(1);
}

static long long nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static void check(const Driver *driver, int status) {
  if (status != SQLITE_OK)
    fail(sqlite3_errmsg(driver->db));
}

static void open_connection(Driver *driver) {
  check(driver, sqlite3_open_v2(driver->path, &driver->db, SQLITE_OPEN_READWRITE, NULL));
  if (*driver->library) {
    char *message = NULL;
    check(driver, sqlite3_enable_load_extension(driver->db, 1));
    if (sqlite3_load_extension(driver->db, driver->library, "sqlite3_zfunc_init", &message))
      fail(message ? message : "the library does not load");
  }
  check(driver, sqlite3_exec(driver->db, driver->setup, NULL, NULL, NULL));
}

static void close_connection(Driver *driver) {
  for (int i = 0; i < MOST_STATEMENTS; i++) {
    sqlite3_finalize(driver->prepared[i]);
    driver->prepared[i] = NULL;
  }
  check(driver, sqlite3_close(driver->db));
}

static sqlite3_stmt *bound_statement(Driver *driver, const char *line) {
  char *rest = NULL;
  long number = strtol(line, &rest, 10);
  if (number < 0 || number >= driver->statement_count)
    fail("a call names no statement");
  sqlite3_stmt **statement = &driver->prepared[number];
  if (!*statement)
    check(driver, sqlite3_prepare_v2(driver->db, driver->statements[number], -1, statement, NULL));
  for (int i = 1; *rest == '\t' && i <= sqlite3_bind_parameter_count(*statement); i++) {
    size_t length = strcspn(++rest, "\t\n");
    check(driver, sqlite3_bind_text(*statement, i, rest, (int)length, SQLITE_STATIC));
    rest += length;
  }
  return *statement;
}

static void make_call(Driver *driver, Call *call) {
  long long start = nanoseconds();
  if (driver->reconnects)
    open_connection(driver);
  sqlite3_stmt *statement = bound_statement(driver, call->line);
  for (call->rows = 0; sqlite3_step(statement) == SQLITE_ROW; call->rows++) {
    if (call->rows == 0)
      call->first_value = sqlite3_column_int64(statement, 0);
  }
  check(driver, sqlite3_reset(statement));
  if (driver->reconnects)
    close_connection(driver);
  long long time = nanoseconds() - start;
  if (call->best == 0 || time < call->best)
    call->best = time;
  call->memory = sqlite3_memory_highwater(0);
}

// Not inlined, so that callgrind can be told to count just a round.
__attribute__((noinline)) static void make_round(Driver *driver, Call *calls, size_t count) {
  for (size_t i = 0; i < count; i++)
    make_call(driver, &calls[i]);
}

static Call *read_calls(size_t *count) {
  Call *calls = NULL;
  size_t room = 0;
  size_t size = 0;
  char *line = NULL;
  for (*count = 0; getline(&line, &size, stdin) > 0; line = NULL) {
    if (*count == room) {
      room = 2 * room + 256;
      Call *more = realloc(calls, room * sizeof *calls);
      if (!more)
        fail("out of memory");
      calls = more;
    }
    calls[(*count)++] = (Call){.line = line};
  }
  free(line);
  return calls;
}

int main(int count, char **arguments) {
  if (count <= FIRST_STATEMENT || count > FIRST_STATEMENT + MOST_STATEMENTS)
    fail("usage: index_driver LIBRARY DATABASE keep|reconnect ROUNDS SECONDS SETUP STATEMENT...");
  Driver driver = {.library = arguments[1],
                   .path = arguments[2],
                   .reconnects = strcmp(arguments[3], "reconnect") == 0,
                   .setup = arguments[6],
                   .statements = arguments + FIRST_STATEMENT,
                   .statement_count = count - FIRST_STATEMENT};
  size_t call_count = 0;
  Call *calls = read_calls(&call_count);
  long rounds = strtol(arguments[4], NULL, 10);
  long long end = nanoseconds() + (long long)(strtod(arguments[5], NULL) * 1e9);
  if (!driver.reconnects)
    open_connection(&driver);
  do {
    make_round(&driver, calls, call_count);
  } while (--rounds > 0 && nanoseconds() < end);
  if (!driver.reconnects)
    close_connection(&driver);
  for (size_t i = 0; i < call_count; i++) {
    const Call *call = &calls[i];
    printf("%lld %lld %lld %lld\n", call->best, call->rows, call->first_value, call->memory);
    free(call->line);
  }
  free(calls);
  return 0;
}
