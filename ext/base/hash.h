// A quick hash of bytes, the same on every platform. It finds accidents, and does not resist
// design.
#ifndef ZFUNC_HASH_H
#define ZFUNC_HASH_H

#include "base/text.h"

static ALWAYS_INLINE uint64_t hash_step(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ hash >> 32;
}

static inline uint64_t hash_text(uint64_t seed, Text text) {
  uint64_t hash = hash_step(seed, text.size);
  size_t at = 0;
  if (text.size >= 32) { // four steps at a time, none of which waits for another
    uint64_t lanes[4] = {hash, hash + 1, hash + 2, hash + 3};
    for (; at + 32 <= text.size; at += 32) {
      UNROLL
      for (size_t lane = 0; lane < 4; lane++)
        lanes[lane] = hash_step(lanes[lane], load_word(text.bytes + at + 8 * lane));
    }
    for (size_t lane = 0; lane < 4; lane++)
      hash = hash_step(hash, lanes[lane]);
  }
  for (; at + 8 <= text.size; at += 8)
    hash = hash_step(hash, load_word(text.bytes + at));
  return hash_step(hash, load_few(text.bytes + at, text.size - at));
}

#endif
