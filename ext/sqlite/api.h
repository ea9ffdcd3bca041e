// Our way into the host's SQLite.
#ifndef ZFUNC_API_H
#define ZFUNC_API_H

#include "base/host.h"

// Apple's sqlite3.h says that its library cannot load extensions. sqlite3ext.h would then have us
// call that library, and not the one that loads us.
#include <sqlite3.h>
#undef SQLITE_OMIT_LOAD_EXTENSION

#include <sqlite3ext.h>

#ifndef SQLITE_CORE
#include <stdatomic.h>

// The routine table behind the sqlite3_* macros. It is set once, by the first load, and is atomic
// because other connections may be loading at that moment. A relaxed load is an ordinary one.
PRIVATE_DATA _Atomic(const sqlite3_api_routines *) sqlite_routines;
#define sqlite3_api atomic_load_explicit(&sqlite_routines, memory_order_relaxed)
#endif

// Must come before any other call into SQLite.
PRIVATE bool adopt_sqlite(const sqlite3_api_routines *api, char **error);

// Whether a constraint may be an IN. Before SQLite 3.38 there is no telling.
PRIVATE bool may_be_in_list(sqlite3_index_info *plan, int constraint);

// Asks for all values of an IN at once. False if the constraint is none, or SQLite is too old.
PRIVATE bool take_whole_in_list(sqlite3_index_info *plan, int constraint);

// The first value of such a list, or the next. SQLITE_DONE after the last.
PRIVATE int next_in_list(sqlite3_value *list, bool is_first, sqlite3_value **value);

// Changes with each commit to a database that the connection has made or seen.
PRIVATE uint32_t data_version(sqlite3 *db, const char *database);

// Whether the connection may have uncommitted changes in a database, or in any for NULL. Before
// SQLite 3.34 there is no telling.
PRIVATE bool may_be_writing(sqlite3 *db, const char *database);

static inline Host host_of(sqlite3 *db, const Kernel *kernel) {
  return (Host){.kernel = kernel, .connection = db};
}

// The host's status as a result code. Clears it for the next call.
static inline int take_status(Host *host) {
  static const int CODES[] = {[STATUS_OK] = SQLITE_OK,
                              [STATUS_NO_MEMORY] = SQLITE_NOMEM,
                              [STATUS_INTERRUPTED] = SQLITE_INTERRUPT,
                              [STATUS_TOO_BIG] = SQLITE_TOOBIG,
                              [STATUS_DAMAGED] = SQLITE_CORRUPT_VTAB,
                              [STATUS_REFUSED] = SQLITE_ERROR};
  const Status status = host->status;
  host->status = STATUS_OK;
  return CODES[status];
}

#endif
