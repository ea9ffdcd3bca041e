// Numbers, seals and stores the blocks of a new segment.
#ifndef ZFUNC_BLOCK_WRITER_H
#define ZFUNC_BLOCK_WRITER_H

#include "base/hash.h"
#include "index/segment.h"

typedef struct {
  Host *host;
  Store *store;
  SegmentName name;
  uint32_t counts[BLOCK_KINDS];
} BlockWriter;

// Empties the list. An empty one makes no block.
static inline void block_write(BlockWriter *writer, BlockKind kind, ByteList *block) {
  Host *host = writer->host;
  if (!block->count)
    return;
  const uint64_t number = block_number(writer->name.number, kind, writer->counts[kind]++);
  writer->name.digest = hash_step(writer->name.digest, block_seal(host, number, block));
  if (host_spend(host, block->count))
    writer->store->write(writer->store, host, number, bytes_text(block));
  block->count = 0;
}

// The address of what is added next to an open block, which is first stored if it is full.
static inline uint64_t block_next_address(BlockWriter *writer, BlockKind kind, ByteList *block) {
  if (block->count >> ADDRESS_OFFSET_BITS)
    block_write(writer, kind, block);
  return (uint64_t)writer->counts[kind] << ADDRESS_OFFSET_BITS | block->count;
}

#endif
