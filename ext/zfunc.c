// The entry point: checks the host, chooses the kernel, and registers the functions and tables.
#include "simd/kernel.h"
#include "sqlite/register.h"

#include <stdlib.h>

#if defined(_WIN32) && !defined(SQLITE_CORE)
__declspec(dllexport) int sqlite3_zfunc_init(sqlite3 *, char **, const sqlite3_api_routines *);
#endif
#pragma GCC visibility push(default)
#include "zfunc.h"
#pragma GCC visibility pop

enum { OLDEST_SQLITE = 3031000 }; // the first to know innocuous functions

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
  return register_all(db, kernel, ZFUNC_VERSION, error);
}
