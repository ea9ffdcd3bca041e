// A hash table, and a list in order of use.
#include "index/cache.h"

#include "base/hash.h"

uint64_t block_seal(Host *host, uint64_t number, ByteList *block) {
  const uint64_t checksum = hash_text(number, bytes_text(block));
  put_fixed(host, block, checksum, CHECKSUM_SIZE);
  return checksum;
}

bool block_unseal(Host *host, uint64_t number, Text *block) {
  if (block->size < CHECKSUM_SIZE)
    return host_fail(host, STATUS_DAMAGED);
  block->size -= CHECKSUM_SIZE;
  return hash_text(number, *block) == load_word(block->bytes + block->size) ||
         host_fail(host, STATUS_DAMAGED);
}

// The link to a block, or the empty one at the end of its bucket.
static CachedBlock **link_to(BlockCache *cache, uint64_t digest, uint64_t number) {
  CachedBlock **link = &cache->buckets[hash_step(digest, number) % COUNT_OF(cache->buckets)];
  while (*link && ((*link)->number != number || (*link)->digest != digest))
    link = &(*link)->next_in_bucket;
  return link;
}

static void take_out_of_order(BlockCache *cache, const CachedBlock *block) {
  *(block->older ? &block->older->newer : &cache->oldest) = block->newer;
  *(block->newer ? &block->newer->older : &cache->newest) = block->older;
}

static void make_newest(BlockCache *cache, CachedBlock *block) {
  block->older = cache->newest;
  block->newer = NULL;
  *(cache->newest ? &cache->newest->newer : &cache->oldest) = block;
  cache->newest = block;
}

void block_release(CachedBlock **held) {
  CachedBlock *block = *held;
  *held = NULL;
  if (block && --block->holders == 0)
    host_free(block);
}

// A small block counts for more, which keeps the buckets short.
static size_t room_taken_by(const CachedBlock *block) {
  return larger(sizeof *block + block->content.size + CHECKSUM_SIZE, 4096);
}

static void shrink_cache(BlockCache *cache, size_t size) {
  while (cache->oldest && cache->size > size) {
    CachedBlock *block = cache->oldest;
    *link_to(cache, block->digest, block->number) = block->next_in_bucket;
    take_out_of_order(cache, block);
    cache->size -= room_taken_by(block);
    block_release(&block);
  }
}

void cache_clear(BlockCache *cache) {
  shrink_cache(cache, 0);
}

static CachedBlock *load_block(Host *host, Store *store, uint64_t digest, uint64_t number) {
  Text content = store->read(store, host, number);
  if (!host_spend(host, content.size) || !block_unseal(host, number, &content))
    return NULL;
  const size_t sealed_size = content.size + CHECKSUM_SIZE;
  CachedBlock *block = host_resize(host, NULL, (uint64_t)sizeof *block + sealed_size, 1);
  if (!block)
    return NULL;
  content.bytes = memcpy(block + 1, content.bytes, sealed_size);
  *block = (CachedBlock){.number = number, .digest = digest, .content = content, .holders = 1};
  return block;
}

bool cache_hold(Host *host, BlockCache *cache, Store *store, uint64_t digest, uint64_t number,
                CachedBlock **held) {
  if (*held && (*held)->number == number && (*held)->digest == digest)
    return true;
  block_release(held);
  CachedBlock **link = link_to(cache, digest, number);
  if (*link) {
    take_out_of_order(cache, *link);
  } else {
    *link = load_block(host, store, digest, number);
    if (!*link)
      return false;
    cache->size += room_taken_by(*link);
  }
  *held = *link;
  (*held)->holders++;
  make_newest(cache, *held);
  shrink_cache(cache, cache->budget);
  return true;
}
