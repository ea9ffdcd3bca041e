// Living in another program's process: threads, small stacks, odd lifetimes and wrong hosts.
#include "support/db.h"

#define SQLITE_CORE // for the routine table's type, without the macros that use it
#include <sqlite3ext.h>

#include <dlfcn.h>
#include <pthread.h>

enum { THREADS = 8, ROUNDS = 10 };

// ThreadSanitizer keeps its own data on the stack.
#ifdef __SANITIZE_THREAD__
enum { STACK_SIZE = 4096 * 1024 };
#else
enum { STACK_SIZE = 128 * 1024 };
#endif

static const char EVERYTHING[] =
    "WITH t(body, long) AS (SELECT replace(printf('%.3000c', 'x'), 'x', 'Éab ß '),"
    "                              replace(printf('%.100c', 'x'), 'x', 'eab ss '))"
    "SELECT zcount(body, 'ab') + zcount(body, long, 1, 'nocase noaccent cyclic')"
    " + zcount(body, 'eba ss', 4, 'typos nocase noaccent')"
    " + zdistance(body, long, 700, 'edits nocase noaccent') + zperiod(zfold(body))"
    " + length(zsnippet(body, 'ß', '[', ']', 1)) + (SELECT count(*) FROM zmatches(body, 'ß'))"
    " + (SELECT max(z) FROM zarray(body)) + zdistance(body, long, 20, 'edits nocase noaccent')"
    " + (zsearch(body, 'ss eab') > 0) + length(zsearch_snippet(body, 'eab', '', '', 3)) FROM t";
enum { EVERYTHING_GIVES = 3000 + 3000 + 3000 + 0 + 7 + 7 + 3000 + 17994 + 0 + 1 + 4 };

static pthread_barrier_t barrier;

static void *load_and_search(void *passes) {
  for (int round = 0; round < ROUNDS; round++) {
    sqlite3 *db = db_open_plain(":memory:");
    pthread_barrier_wait(&barrier);
    const int rc = sqlite3_load_extension(db, library_path(), NULL, NULL);
    *(int *)passes += rc == SQLITE_OK && db_integer(db, EVERYTHING) == EVERYTHING_GIVES;
    sqlite3_close(db);
  }
  return NULL;
}

static void test_threads(void) {
  // The dynamic linker's own locks are hidden from ThreadSanitizer, so map the file beforehand.
  void *mapped = dlopen(library_path(), RTLD_NOW);
  pthread_t threads[THREADS];
  int passes[THREADS] = {0};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  require(pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0, "a small stack");
  pthread_barrier_init(&barrier, NULL, THREADS);
  for (size_t i = 0; i < THREADS; i++)
    require(pthread_create(&threads[i], &attributes, load_and_search, &passes[i]) == 0, "a thread");
  for (size_t i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    check(passes[i] == ROUNDS, "thread %zu passed %d rounds", i, passes[i]);
  }
  pthread_attr_destroy(&attributes);
  dlclose(mapped);
}

static void test_lifetimes(void) {
  const sqlite3_int64 before = sqlite3_memory_used();
  sqlite3 *db = db_open(":memory:", "");
  check(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK, "a second load");
  sqlite3_stmt *unfinished =
      db_prepare(db, "SELECT m.pos, zcount(matched, 'a', 1, 'edits')"
                     " FROM zmatches('abababab', 'ab', 1, 'typos') AS m, zarray(matched)");
  for (int row = 0; row < 3; row++)
    check(sqlite3_step(unfinished) == SQLITE_ROW, "a row");
  check(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK, "a load amid rows");
  char *again = sqlite3_mprintf("SELECT load_extension(%Q) IS NULL", library_path());
  check(db_integer(db, again) == 1, "a load from SQL");
  sqlite3_free(again);
  check(sqlite3_step(unfinished) == SQLITE_ROW && sqlite3_column_int(unfinished, 0) == 3,
        "the rows go on");
  check(sqlite3_close(db) == SQLITE_BUSY && sqlite3_close_v2(db) == SQLITE_OK, "closing");
  check(sqlite3_finalize(unfinished) == SQLITE_OK && sqlite3_memory_used() == before, "a leak");
}

static void give_minus_two(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_int(context, -2);
}

// The application has a function of its own under one of our names, perhaps since an earlier load.
static void test_taken_name(const char *name, int argc, const char *call, bool loaded_before) {
  sqlite3 *db = loaded_before ? db_open(":memory:", "") : db_open_plain(":memory:");
  sqlite3_create_function(db, name, argc, SQLITE_UTF8, NULL, give_minus_two, NULL, NULL);
  char *load = sqlite3_mprintf("SELECT load_extension(%Q)", library_path());
  char *error = NULL;
  check(sqlite3_exec(db, load, NULL, NULL, &error) == SQLITE_ERROR && strstr(error, name),
        "a load beside another %s", name);
  check(db_integer(db, call) == -2, "%s was replaced", name);
  check(db_integer(db, "SELECT zfind_near('ab', 'b', 0)") == (loaded_before ? 2 : -1) &&
            db_integer(db, "SELECT pos FROM zmatches('ab', 'b')") == (loaded_before ? 2 : -1),
        "half a load beside another %s", name);
  check(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK &&
            db_integer(db, call) >= 0 && db_integer(db, EVERYTHING) == EVERYTHING_GIVES,
        "between statements, %s can be replaced", name);
  sqlite3_free(error);
  sqlite3_free(load);
  sqlite3_close(db);
}

static void test_taken_names(void) {
  for (int loaded_before = 0; loaded_before < 2; loaded_before++) {
    test_taken_name("zcount", 2, "SELECT zcount('a', 'a')", loaded_before);
    test_taken_name("zfold", 1, "SELECT zfold('a')", loaded_before);
    test_taken_name("zsearch", -1, "SELECT zsearch('a', 'a')", loaded_before);
    test_taken_name("zfunc_kernel", 0, "SELECT zfunc_kernel()", loaded_before);
  }
}

// Patterns outlast their statements, so they must be few, small, and subject to a new limit.
static void test_what_stays(void) {
  static const char MANY_PATTERNS[] =
      "CREATE TABLE t(s); CREATE TRIGGER watch AFTER INSERT ON t BEGIN SELECT"
      "  zcount(new.s, 'password'), zcount(new.s, new.s, 9, 'edits'), zsearch(new.s, new.s); END;"
      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3000)"
      "  INSERT INTO t SELECT printf('%d password %.*c', i, i % 300, 'x') FROM n;"
      "DROP TABLE t; VACUUM;"
      "SELECT zcount(s, s, 1) FROM (SELECT printf('%.3000000c', column1) AS s FROM (VALUES (1), "
      "(2)))";
  sqlite3 *db = db_open(":memory:", "");
  const sqlite3_int64 before = sqlite3_memory_used();
  check(sqlite3_exec(db, MANY_PATTERNS, NULL, NULL, NULL) == SQLITE_OK, "%s", sqlite3_errmsg(db));
  check(sqlite3_memory_used() - before < 2000000, "%lld bytes stay",
        sqlite3_memory_used() - before);
  static const char *const LIMITED[] = {"SELECT zcount('a', 'abcd', 2)",
                                        "SELECT zsearch('a', 'abcd')"};
  for (size_t i = 0; i < 2; i++) {
    sqlite3_limit(db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, 4);
    check(db_integer(db, LIMITED[i]) == 0, "at the limit: %s", LIMITED[i]);
    sqlite3_limit(db, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, 3);
    check(db_integer(db, LIMITED[i]) == -1, "over a lowered limit: %s", LIMITED[i]);
  }
  sqlite3_close(db);
}

static int old_version_number(void) {
  return 3030001;
}

static const char *old_version(void) {
  return "3.30.1";
}

// Starts the library with a host that has nothing but a version.
static void expect_refusal(const char *message) {
  static sqlite3_api_routines old_host;
  old_host.libversion_number = old_version_number;
  old_host.libversion = old_version;
  old_host.mprintf = sqlite3_mprintf;
  void *library = dlopen(library_path(), RTLD_NOW);
  require(library != NULL, library_path());
  sqlite3_loadext_entry init = NULL;
  *(void **)&init = dlsym(library, "sqlite3_zfunc_init");
  char *error = NULL;
  check(init(NULL, &error, &old_host) == SQLITE_ERROR && error && strstr(error, message), "%s",
        message);
  check(init(NULL, NULL, &old_host) == SQLITE_ERROR, "%s, with nowhere to say so", message);
  check(init(NULL, NULL, NULL) == SQLITE_ERROR, "no host at all");
  sqlite3_free(error);
  dlclose(library);
}

static void test_wrong_hosts(void) {
  expect_refusal("needs SQLite 3.31.0 or later, and this is 3.30.1");
  sqlite3 *db = db_open(":memory:", "");
  expect_refusal("in use by another copy of SQLite");
  check(db_integer(db, EVERYTHING) == EVERYTHING_GIVES, "the first host goes on");
  setenv("ZFUNC_KERNEL", "quantum", 1);
  char *error = NULL;
  check(sqlite3_load_extension(db, library_path(), NULL, &error) == SQLITE_ERROR &&
            strstr(error, "ZFUNC_KERNEL=quantum is not a kernel"),
        "an unknown kernel");
  unsetenv("ZFUNC_KERNEL");
  sqlite3_free(error);
  sqlite3_close(db);
}

int main(void) {
  test_threads();
  test_lifetimes();
  test_wrong_hosts();
  test_taken_names();
  test_what_stays();
  return check_summary("guest");
}
