// Tells of most words that they are not in a set, in less time than hashing them takes.
#ifndef ZFUNC_SIEVE_H
#define ZFUNC_SIEVE_H

#include "base/text.h"

// Starts zeroed. A word is never empty.
typedef struct {
  uint32_t sizes[512]; // a bit for each size, modulo 32
} Sieve;

static ALWAYS_INLINE size_t sieve_place(Text word) {
  return (word.bytes[0] * 37U + word.bytes[word.size / 2] * 11U + word.bytes[word.size - 1]) % 512;
}

static inline void sieve_add(Sieve *sieve, Text word) {
  sieve->sizes[sieve_place(word)] |= 1U << word.size % 32;
}

static ALWAYS_INLINE bool sieve_may_have(const Sieve *sieve, Text word) {
  return sieve->sizes[sieve_place(word)] >> word.size % 32 & 1;
}

#endif
