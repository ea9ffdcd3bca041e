// The routine table, and the core's three host functions on top of it.
#include "sqlite/api.h"

#ifdef SQLITE_CORE

bool adopt_sqlite(const sqlite3_api_routines *api, char **error) {
  (void)api;
  (void)error;
  return true;
}

#if SQLITE_VERSION_NUMBER < 3041000 && defined(__ELF__)
// The library that we are linked with may be newer than these headers.
__attribute__((weak)) int sqlite3_is_interrupted(sqlite3 *db);
#endif

bool host_interrupted(void *connection) {
#if SQLITE_VERSION_NUMBER >= 3041000
  return sqlite3_is_interrupted(connection);
#elif defined(__ELF__)
  return sqlite3_is_interrupted && sqlite3_is_interrupted(connection);
#else
  (void)connection;
  return false;
#endif
}

#else

PRIVATE _Atomic(const sqlite3_api_routines *) sqlite_routines;

bool adopt_sqlite(const sqlite3_api_routines *api, char **error) {
  const sqlite3_api_routines *adopted = NULL;
  if (!api)
    return false;
  if (atomic_compare_exchange_strong(&sqlite_routines, &adopted, api) || adopted == api)
    return true;
  // Changing tables would hand the first SQLite's values and memory to the second.
  if (error)
    *error = api->mprintf("zfunc is in use by another copy of SQLite in this process; close that "
                          "one's connections, or load a copy of the file from another folder");
  return false;
}

// The routine table only grows, so a slot's number is the same in all versions. Going by it lets a
// build against older headers use the routine.
enum { IS_INTERRUPTED_SLOT = 266, IS_INTERRUPTED_SINCE = 3041000 };
typedef int (*IsInterrupted)(sqlite3 *);

#if SQLITE_VERSION_NUMBER >= 3041000
_Static_assert(offsetof(sqlite3_api_routines, is_interrupted) ==
                   IS_INTERRUPTED_SLOT * sizeof(IsInterrupted),
               "sqlite3_is_interrupted has moved");
#endif

bool host_interrupted(void *connection) {
  if (sqlite3_libversion_number() < IS_INTERRUPTED_SINCE)
    return false;
  const char *table = (const char *)sqlite3_api;
  IsInterrupted is_interrupted = NULL;
  memcpy(&is_interrupted, table + IS_INTERRUPTED_SLOT * sizeof is_interrupted,
         sizeof is_interrupted);
  return is_interrupted(connection);
}

#endif

bool may_be_in_list(sqlite3_index_info *plan, int constraint) {
#if SQLITE_VERSION_NUMBER >= 3038000
  return sqlite3_libversion_number() < 3038000 || sqlite3_vtab_in(plan, constraint, -1);
#else
  (void)plan;
  (void)constraint;
  return true;
#endif
}

bool take_whole_in_list(sqlite3_index_info *plan, int constraint) {
#if SQLITE_VERSION_NUMBER >= 3038000
  return sqlite3_libversion_number() >= 3038000 && sqlite3_vtab_in(plan, constraint, 1);
#else
  (void)plan;
  (void)constraint;
  return false;
#endif
}

int next_in_list(sqlite3_value *list, bool is_first, sqlite3_value **value) {
#if SQLITE_VERSION_NUMBER >= 3038000
  return is_first ? sqlite3_vtab_in_first(list, value) : sqlite3_vtab_in_next(list, value);
#else
  (void)list;
  (void)is_first;
  (void)value;
  return SQLITE_MISUSE;
#endif
}

uint32_t data_version(sqlite3 *db, const char *database) {
  unsigned version = 0;
  sqlite3_file_control(db, database, SQLITE_FCNTL_DATA_VERSION, &version);
  return version;
}

bool may_be_writing(sqlite3 *db, const char *database) {
#if SQLITE_VERSION_NUMBER >= 3034000
  return sqlite3_libversion_number() < 3034000 ||
         sqlite3_txn_state(db, database) == SQLITE_TXN_WRITE;
#else
  (void)db;
  (void)database;
  return true;
#endif
}

void *host_realloc(void *block, uint64_t size) {
  return sqlite3_realloc64(block, size);
}

void host_free(void *block) {
  sqlite3_free(block);
}
