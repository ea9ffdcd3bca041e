// Texts and their characters.
//
// In UTF-8, a character is a byte C0-F7 with all the bytes 80-BF that it announces, or else any
// single byte. So every byte string is a text, and no invalid byte disturbs its neighbours.
#ifndef ZFUNC_TEXT_H
#define ZFUNC_TEXT_H

#include "base/compiler.h"

typedef struct {
  const uint8_t *bytes; // never NULL
  size_t size;          // below 2^31, as all of SQLite's values are
} Text;

// A character as its bytes, the last one lowest. Searching only asks whether two characters are
// equal, so it need not decode them.
typedef uint32_t Symbol;

static inline bool is_continuation(uint8_t byte) {
  return (byte & 0xC0) == 0x80;
}

// How many bytes a character that starts with this one should have.
static inline size_t announced_size(uint8_t lead) {
  if (lead < 0xC0 || lead >= 0xF8)
    return 1;
  return 2 + (size_t)(lead >= 0xE0) + (size_t)(lead >= 0xF0);
}

// Reads the character at an offset within the text, and returns its size.
static inline size_t read_character(Text text, size_t offset, bool utf8, Symbol *symbol) {
  const uint8_t *bytes = text.bytes + offset;
  const size_t size = utf8 ? announced_size(bytes[0]) : 1;
  Symbol whole = *symbol = bytes[0];
  if (size > text.size - offset)
    return 1;
  for (size_t i = 1; i < size; i++) {
    if (!is_continuation(bytes[i]))
      return 1;
    whole = whole << 8 | bytes[i];
  }
  *symbol = whole;
  return size;
}

static inline size_t character_size(Text text, size_t offset, bool utf8) {
  Symbol unused = 0;
  return read_character(text, offset, utf8, &unused);
}

// Where the character that holds this byte starts. The end of the text is its own start.
static inline size_t character_start(Text text, size_t offset, bool utf8) {
  if (!utf8 || offset == text.size)
    return offset;
  size_t lead = offset;
  while (lead > 0 && offset - lead < 3 && is_continuation(text.bytes[lead]))
    lead--;
  return lead + character_size(text, lead, true) > offset ? lead : offset;
}

static inline bool is_boundary(Text text, size_t offset, bool utf8) {
  return character_start(text, offset, utf8) == offset;
}

// Writes the symbol's bytes, and returns how many they are.
static inline size_t write_symbol(Symbol symbol, uint8_t bytes[4]) {
  const size_t size =
      1 + (size_t)(symbol > 0xFF) + (size_t)(symbol > 0xFFFF) + (size_t)(symbol > 0xFFFFFF);
  for (size_t i = 0; i < size; i++)
    bytes[i] = (uint8_t)(symbol >> (8 * (size - 1 - i)));
  return size;
}

// Runs on every row, mostly on a few bytes, where calling memcmp would cost more than comparing.
static ALWAYS_INLINE bool texts_equal(Text a, Text b) {
  const size_t size = a.size;
  if (size != b.size)
    return false;
  if (size > 64)
    return memcmp(a.bytes, b.bytes, size) == 0;
  uint64_t difference = 0;
  if (size < 8) {
    for (size_t at = 0; at < size; at++)
      difference |= a.bytes[at] ^ b.bytes[at];
    return !difference;
  }
  for (size_t at = 0; at + 8 < size; at += 8)
    difference |= load_word(a.bytes + at) ^ load_word(b.bytes + at);
  return !difference && load_word(a.bytes + size - 8) == load_word(b.bytes + size - 8);
}

#endif
