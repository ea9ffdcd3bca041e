// Where blocks are kept: in a table of the database, or in memory.
#ifndef ZFUNC_STORE_H
#define ZFUNC_STORE_H

#include "base/list.h"

typedef struct Store Store;

// Each reports a failure to the host.
struct Store {
  // Lasts until the next call. Empty if there is no such block.
  Text (*read)(Store *store, Host *host, uint64_t number);
  void (*write)(Store *store, Host *host, uint64_t number, Text block);
  // The blocks with the numbers [from, to).
  void (*erase)(Store *store, Host *host, uint64_t from, uint64_t to);
};

// NULL on failure.
PRIVATE Store *memory_store_new(Host *host);
PRIVATE void memory_store_free(Store *store);

#endif
