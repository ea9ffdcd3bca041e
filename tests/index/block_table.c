#include "index/block_table.h"

#include "support/check.h"

#include <stdlib.h>

static size_t blocks_below(const BlockTable *table, uint64_t number) {
  size_t low = 0;
  for (size_t high = table->count; low < high;) {
    const size_t middle = (low + high) / 2;
    if (table->blocks[middle].number < number)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static Text read_block(Store *store, Host *host, uint64_t number) {
  const BlockTable *table = (BlockTable *)store;
  const size_t at = blocks_below(table, number);
  if (at < table->count && table->blocks[at].number == number)
    return (Text){table->blocks[at].bytes, table->blocks[at].size};
  return table->below ? table->below->read(table->below, host, number) : text_of("");
}

static void erase_blocks(Store *store, Host *host, uint64_t from, uint64_t to) {
  (void)host;
  BlockTable *table = (BlockTable *)store;
  const size_t first = blocks_below(table, from);
  const size_t end = blocks_below(table, to);
  if (first >= end)
    return;
  for (size_t at = first; at < end; at++)
    free(table->blocks[at].bytes);
  memmove(table->blocks + first, table->blocks + end, (table->count - end) * sizeof(TableBlock));
  table->count -= end - first;
}

static void write_block(Store *store, Host *host, uint64_t number, Text block) {
  BlockTable *table = (BlockTable *)store;
  uint8_t *copy = memcpy(allocate(block.size, 1), block.bytes, block.size);
  erase_blocks(store, host, number, number + 1);
  TableBlock *blocks = realloc(table->blocks, (table->count + 1) * sizeof *blocks);
  require(blocks != NULL, "memory");
  table->blocks = blocks;
  const size_t at = blocks_below(table, number);
  memmove(blocks + at + 1, blocks + at, (table->count++ - at) * sizeof *blocks);
  blocks[at] = (TableBlock){number, copy, block.size};
}

BlockTable block_table_on(Store *below) {
  return (BlockTable){{read_block, write_block, erase_blocks}, NULL, 0, below};
}

void block_table_free(BlockTable *table) {
  erase_blocks(&table->store, NULL, 0, UINT64_MAX);
  free(table->blocks);
  table->blocks = NULL;
}
