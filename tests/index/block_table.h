// A store that behaves as the table of blocks does: a write replaces what had that number. Its
// memory is the test's own, and each block has just its size, so the sanitizers see any overrun.
#ifndef ZFUNC_TESTS_BLOCK_TABLE_H
#define ZFUNC_TESTS_BLOCK_TABLE_H

#include "index/store.h"

typedef struct {
  uint64_t number;
  uint8_t *bytes;
  size_t size;
} TableBlock;

typedef struct {
  Store store;
  TableBlock *blocks; // by rising number
  size_t count;
  Store *below; // has the blocks that were never written to this one, unless it is NULL
} BlockTable;

BlockTable block_table_on(Store *below);
void block_table_free(BlockTable *table);

#endif
