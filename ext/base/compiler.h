// The few things we ask of the compiler beyond C11, each with a plain fallback.
#ifndef ZFUNC_COMPILER_H
#define ZFUNC_COMPILER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

// Marks what our files share with each other. The single-file build makes it `static`.
#ifndef PRIVATE
#define PRIVATE
#define PRIVATE_DATA extern
#endif

// These trade size for speed. Without optimisation they would only make the stack frames huge.
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#ifdef __clang__
#define UNROLL // it unrolls these loops by itself, and the pragma keeps it from doing so in full
#else
#define UNROLL _Pragma("GCC unroll 16")
#endif
#else
#define ALWAYS_INLINE inline
#define NEVER_INLINE
#define LIKELY(condition) (condition)
#define UNROLL
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

// For a number that may not fit a size_t.
static inline size_t at_most(uint64_t number, size_t most) {
  return number < most ? (size_t)number : most;
}

static inline size_t larger(size_t a, size_t b) {
  return a > b ? a : b;
}

// The lowest `count` bits; all of them from 64 on.
static ALWAYS_INLINE uint64_t low_bits(size_t count) {
  return count < 64 ? ((uint64_t)1 << count) - 1 : UINT64_MAX;
}

// Compilers turn this into one instruction where the target has it, and never into a library call.
static ALWAYS_INLINE unsigned count_bits(uint64_t bits) {
  bits -= (bits >> 1) & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + ((bits >> 2) & 0x3333333333333333U);
  bits = (bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0FU;
  return (unsigned)((bits * 0x0101010101010101U) >> 56);
}

// The index of the lowest set bit, which must exist.
static ALWAYS_INLINE unsigned lowest_bit(uint64_t bits) {
#ifdef __GNUC__
  return (unsigned)__builtin_ctzll(bits);
#else
  return count_bits(~bits & (bits - 1));
#endif
}

// The index of the set bit that has `rank` others below it, which must exist.
static inline unsigned ranked_bit(uint64_t bits, size_t rank) {
  const uint64_t each_byte = 0x0101010101010101U;
  uint64_t counts = bits - ((bits >> 1) & 0x55 * each_byte);
  counts = (counts & 0x33 * each_byte) + ((counts >> 2) & 0x33 * each_byte);
  const uint64_t up_to = ((counts + (counts >> 4)) & 0x0F * each_byte) * each_byte; // each byte
  const unsigned shift = lowest_bit((up_to + (127 - rank) * each_byte) & 0x80 * each_byte) - 7;
  bits >>= shift;
  for (rank -= (up_to << 8 >> shift) & 0xFF; rank > 0; rank--)
    bits &= bits - 1;
  return shift + lowest_bit(bits);
}

static ALWAYS_INLINE uint64_t reversed_bytes(uint64_t word) {
#ifdef __GNUC__
  return __builtin_bswap64(word);
#else
  uint64_t reversed = 0;
  for (size_t i = 0; i < 8; i++, word >>= 8)
    reversed = reversed << 8 | (word & 0xFF);
  return reversed;
#endif
}

// Copies eight bytes in reverse order.
static ALWAYS_INLINE void copy_reversed(uint8_t *to, const uint8_t *from) {
  uint64_t word = 0;
  memcpy(&word, from, sizeof word);
  word = reversed_bytes(word);
  memcpy(to, &word, sizeof word);
}

// Eight bytes with the first one lowest, on either byte order.
static ALWAYS_INLINE uint64_t load_word(const uint8_t *bytes) {
  return (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
         (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
         (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
}

#endif
