// The entry point: checks the host, chooses the kernel, and registers the functions and tables.
#include "sqlite/scalars.h"
#include "sqlite/table.h"

#include <stdlib.h>

#if defined(_WIN32) && !defined(SQLITE_CORE)
__declspec(dllexport) int sqlite3_zfunc_init(sqlite3 *, char **, const sqlite3_api_routines *);
#endif
#pragma GCC visibility push(default)
#include "zfunc.h"
#pragma GCC visibility pop

enum {
  OLDEST_SQLITE = 3031000, // the first to know innocuous functions
  PURE = SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS,
};

static void zfunc_version(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, ZFUNC_VERSION, -1, SQLITE_STATIC);
}

static void zfunc_kernel(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  const Kernel *kernel = sqlite3_user_data(context);
  sqlite3_result_text(context, kernel->name, -1, SQLITE_STATIC);
}

static const struct {
  const char *name;
  int fewest_arguments;
  int most_arguments;
  int flags;
  ScalarFunction *function;
} FUNCTIONS[] = {
    {"zcount", 2, 4, PURE, zcount},
    {"zfind_near", 2, 4, PURE, zfind_near},
    {"zdistance", 2, 4, PURE, zdistance},
    {"zhighlight", 4, 6, PURE, zhighlight},
    {"zsnippet", 5, 7, PURE, zsnippet},
    {"zfold", 1, 2, PURE, zfold},
    {"zperiod", 1, 1, PURE, zperiod},
    {"zfunc_version", 0, 0, SQLITE_INNOCUOUS, zfunc_version},
    {"zfunc_kernel", 0, 0, SQLITE_INNOCUOUS, zfunc_kernel},
};

// Registers the first `*count` forms of the functions or, without a kernel, removes them. Stops at
// a failure, and leaves in `*count` how many it has done.
static int register_functions(sqlite3 *db, const Kernel *kernel, size_t *count) {
  const size_t wanted = *count;
  *count = 0;
  for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++) {
    for (int argc = FUNCTIONS[i].fewest_arguments;
         argc <= FUNCTIONS[i].most_arguments && *count < wanted; argc++) {
      const int rc = sqlite3_create_function(db, FUNCTIONS[i].name, argc,
                                             SQLITE_UTF8 | FUNCTIONS[i].flags, (void *)kernel,
                                             kernel ? FUNCTIONS[i].function : NULL, NULL, NULL);
      if (rc != SQLITE_OK)
        return rc;
      ++*count;
    }
  }
  return SQLITE_OK;
}

static int register_all(sqlite3 *db, const Kernel *kernel) {
  size_t registered = SIZE_MAX;
  int rc = register_functions(db, kernel, &registered);
  if (rc == SQLITE_BUSY && registered == 0) // we are loaded already, and a statement is running
    return SQLITE_OK;
  if (rc == SQLITE_OK)
    rc = register_tables(db, kernel);
#ifndef SQLITE_CORE
  // SQLite unloads a library that fails to start, so nothing may be left pointing into it. Inside
  // `SELECT load_extension()` our functions cannot be removed, and we have to stay. That statement
  // then fails by itself, for lack of memory.
  if (rc != SQLITE_OK) {
    register_tables(db, NULL);
    if (register_functions(db, NULL, &registered) != SQLITE_OK)
      return SQLITE_OK_LOAD_PERMANENTLY;
  }
#endif
  return rc;
}

int sqlite3_zfunc_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  if (!adopt_sqlite(api, error))
    return SQLITE_ERROR;
  const char *forced = getenv("ZFUNC_KERNEL");
  const Kernel *kernel = kernel_choose(forced && *forced ? forced : NULL);
  if (sqlite3_libversion_number() < OLDEST_SQLITE) {
    if (error)
      *error = sqlite3_mprintf("zfunc needs SQLite 3.31.0 or later, and this is %s",
                               sqlite3_libversion());
    return SQLITE_ERROR;
  }
  if (!kernel) {
    if (error)
      *error = sqlite3_mprintf("zfunc: ZFUNC_KERNEL=%s is not a kernel that this processor can "
                               "run; unset it to get %s, or set it to portable",
                               forced, kernel_choose(NULL)->name);
    return SQLITE_ERROR;
  }
  return register_all(db, kernel);
}
