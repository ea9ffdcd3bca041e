// A run of bytes that belongs to someone else.
#ifndef ZFUNC_TEXT_H
#define ZFUNC_TEXT_H

#include "base/compiler.h"

typedef struct {
  const uint8_t *bytes; // never NULL
  size_t size;          // below 2^31, as all of SQLite's values are
} Text;

// Byte offsets in a text.
typedef struct {
  size_t from;
  size_t to;
} Range;

static inline Text text_of(const char *string) {
  return (Text){(const uint8_t *)string, strlen(string)};
}

static inline Text text_between(Text text, size_t from, size_t to) {
  return (Text){text.bytes + from, to - from};
}

// Whether the text is this lower-case word, in any letter case.
static inline bool text_spells(Text given, const char *word) {
  if (given.size != strlen(word))
    return false;
  for (size_t i = 0; i < given.size; i++) {
    const uint8_t byte = given.bytes[i];
    if ((byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte) != word[i])
      return false;
  }
  return true;
}

// By bytes, as memcmp answers.
// As SQL compares names.
static inline bool texts_equal_but_for_case(Text a, Text b) {
  bool are_equal = a.size == b.size;
  for (size_t i = 0; are_equal && i < a.size; i++)
    are_equal = a.bytes[i] == b.bytes[i] ||
                ((a.bytes[i] ^ b.bytes[i]) == 0x20 && (a.bytes[i] | 0x20U) - 'a' < 26);
  return are_equal;
}

static inline int texts_compare(Text a, Text b) {
  const int order = memcmp(a.bytes, b.bytes, smaller(a.size, b.size));
  return order ? order : (a.size > b.size) - (a.size < b.size);
}

static inline bool text_starts_with(Text text, Text start) {
  return text.size >= start.size && memcmp(text.bytes, start.bytes, start.size) == 0;
}

static inline bool text_ends_with(Text text, Text end) {
  return text.size >= end.size &&
         memcmp(text.bytes + text.size - end.size, end.bytes, end.size) == 0;
}

// As load_word, for fewer than eight bytes. Loads that overlap need no loop.
static ALWAYS_INLINE uint64_t load_few(const uint8_t *bytes, size_t size) {
  if (size >= 4) {
    const uint8_t *last = bytes + size - 4;
    return (bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
            (uint32_t)bytes[3] << 24) |
           (uint64_t)(last[0] | (uint32_t)last[1] << 8 | (uint32_t)last[2] << 16 |
                      (uint32_t)last[3] << 24)
               << 8 * (size - 4);
  }
  return size ? bytes[0] | (uint64_t)bytes[size / 2] << 8 * (size / 2) |
                    (uint64_t)bytes[size - 1] << 8 * (size - 1)
              : 0;
}

// Runs on every row, mostly on a few bytes, where calling memcmp would cost more than comparing.
static ALWAYS_INLINE bool texts_equal(Text a, Text b) {
  const size_t size = a.size;
  if (size != b.size)
    return false;
  if (size > 64)
    return memcmp(a.bytes, b.bytes, size) == 0;
  if (size < 8)
    return load_few(a.bytes, size) == load_few(b.bytes, size);
  uint64_t difference = 0;
  for (size_t at = 0; at + 8 < size; at += 8)
    difference |= load_word(a.bytes + at) ^ load_word(b.bytes + at);
  return !difference && load_word(a.bytes + size - 8) == load_word(b.bytes + size - 8);
}

#endif
