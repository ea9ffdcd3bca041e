// Blocks in memory. The cache reads each only once in a while, so a plain list will do.
#include "index/store.h"

typedef struct {
  uint64_t number;
  uint8_t *bytes;
  size_t size;
} MemoryBlock;

typedef struct {
  Store base;
  LIST_OF(MemoryBlock) blocks;
} MemoryStore;

static Text read_from_memory(Store *base, Host *host, uint64_t number) {
  (void)host;
  const MemoryStore *store = (MemoryStore *)base;
  for (size_t i = 0; i < store->blocks.count; i++) {
    const MemoryBlock *block = &store->blocks.at[i];
    if (block->number == number)
      return (Text){block->bytes, block->size};
  }
  return text_of("");
}

static void write_to_memory(Store *base, Host *host, uint64_t number, Text block) {
  MemoryStore *store = (MemoryStore *)base;
  uint8_t *copy = host_resize(host, NULL, (uint64_t)block.size + 1, 1);
  MemoryBlock *added = copy ? LIST_EXTEND(host, &store->blocks, 1) : NULL;
  if (added)
    *added = (MemoryBlock){number, memcpy(copy, block.bytes, block.size), block.size};
  else
    host_free(copy);
}

static void erase_from_memory(Store *base, Host *host, uint64_t from, uint64_t to) {
  (void)host;
  MemoryStore *store = (MemoryStore *)base;
  size_t kept = 0;
  for (size_t i = 0; i < store->blocks.count; i++) {
    const MemoryBlock block = store->blocks.at[i];
    if (block.number >= from && block.number < to)
      host_free(block.bytes);
    else
      store->blocks.at[kept++] = block;
  }
  store->blocks.count = kept;
}

Store *memory_store_new(Host *host) {
  MemoryStore *store = host_zeroed(host, 1, sizeof *store);
  if (!store)
    return NULL;
  store->base = (Store){read_from_memory, write_to_memory, erase_from_memory};
  return &store->base;
}

void memory_store_free(Store *store) {
  if (!store)
    return;
  erase_from_memory(store, NULL, 0, UINT64_MAX);
  host_free(((MemoryStore *)store)->blocks.at);
  host_free(store);
}
