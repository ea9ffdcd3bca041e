// zfunc: ranked, typo-tolerant and substring search for SQLite.
//
// To link it into an application, compile it with -DSQLITE_CORE, and then either call
//   sqlite3_zfunc_init(db, 0, 0);
// on each connection, or once, before opening any,
//   sqlite3_auto_extension((void (*)(void))sqlite3_zfunc_init);
#ifndef ZFUNC_H
#define ZFUNC_H

#include <sqlite3.h>

#define ZFUNC_VERSION "0.3.0"

#ifdef __cplusplus
extern "C" {
#endif

// Adds zfunc's functions and tables to a connection, and returns an SQLite result code. On failure
// `error`, unless it is NULL, may receive a message to pass to sqlite3_free.
int sqlite3_zfunc_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
