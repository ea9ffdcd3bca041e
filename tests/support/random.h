// Seeded random numbers (SplitMix64), the same on every platform.
#ifndef ZFUNC_TESTS_RANDOM_H
#define ZFUNC_TESTS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t state;
} Random;

static inline size_t random_below(Random *random, size_t bound) {
  uint64_t mixed = random->state += 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
  return bound ? (size_t)((mixed ^ mixed >> 31) % bound) : 0;
}

#endif
