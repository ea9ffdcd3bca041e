// The blocks that were read last. A block's checksum is tested once, when it is read.
#ifndef ZFUNC_CACHE_H
#define ZFUNC_CACHE_H

#include "index/format.h"
#include "index/store.h"

typedef struct CachedBlock CachedBlock;

struct CachedBlock {
  uint64_t number;
  uint64_t digest; // of its segment
  Text content;    // the checksum follows it
  size_t holders;  // the cache is one, until it lets go
  CachedBlock *next_in_bucket;
  CachedBlock *older;
  CachedBlock *newer;
};

// Starts zeroed, but for the budget.
typedef struct {
  size_t budget; // in bytes
  size_t size;
  uint64_t chunks_opened; // of postings: the measure of work by which tests bound a search
  CachedBlock *oldest;
  CachedBlock *newest;
  CachedBlock *buckets[4096];
} BlockCache;

// Makes `*held`, which is NULL or held by the caller, this block. It is NULL after a failure.
PRIVATE bool cache_hold(Host *host, BlockCache *cache, Store *store, uint64_t digest,
                        uint64_t number, CachedBlock **held);
PRIVATE void block_release(CachedBlock **held);

// Lets go of all blocks.
PRIVATE void cache_clear(BlockCache *cache);

// Appends the checksum to a block, and returns it.
PRIVATE uint64_t block_seal(Host *host, uint64_t number, ByteList *block);

// Takes the checksum off again, and tests it.
PRIVATE bool block_unseal(Host *host, uint64_t number, Text *block);

#endif
