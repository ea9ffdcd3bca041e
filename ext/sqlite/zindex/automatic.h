// Stores an index's waiting changes when the connection commits, so that nobody has to tend it.
//
// The triggers are plain SQL, and the hooks of a connection are the application's. But the triggers
// of every format call random(), so zfunc answers that call itself, just as SQLite would. When
// enough changes wait, it also enlists the index in the transaction, and SQLite calls xSync before
// the commit. So one large transaction makes one segment.
#ifndef ZFUNC_ZINDEX_AUTOMATIC_H
#define ZFUNC_ZINDEX_AUTOMATIC_H

#include "sqlite/zindex/index_table.h"

// What a connection knows of its indexes. It is the client data of the module and of random().
typedef struct Watcher Watcher;

// The caller is its one holder. NULL on failure.
PRIVATE Watcher *watcher_new(sqlite3 *db, const Kernel *kernel);
PRIVATE void watcher_release(void *held);

PRIVATE const Kernel *watcher_kernel(const Watcher *watcher);

// After an index was created, renamed or dropped.
PRIVATE void watcher_look_again(Watcher *watcher);

// Adds random(), which holds the watcher too. With NULL, removes it.
PRIVATE int register_random(sqlite3 *db, Watcher *watcher);

PRIVATE int zindex_begin(sqlite3_vtab *base);
PRIVATE int zindex_sync(sqlite3_vtab *base);
PRIVATE int zindex_commit(sqlite3_vtab *base);
PRIVATE int zindex_rollback(sqlite3_vtab *base);

#endif
