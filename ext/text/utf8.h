// The characters of a text.
//
// In UTF-8, a character is a byte C0-F7 with all the bytes 80-BF that it announces, or else any
// single byte. So every byte string is a text, and no invalid byte disturbs its neighbours.
#ifndef ZFUNC_UTF8_H
#define ZFUNC_UTF8_H

#include "base/text.h"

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

enum { NO_CODE_POINT = 0x110000 };

// NO_CODE_POINT for a stray byte, an overlong form, or a number beyond Unicode.
static inline uint32_t code_point(Symbol symbol) {
  const uint32_t low = (symbol & 0x3F) | ((symbol >> 2) & 0xFC0);
  if (symbol < 0x80)
    return symbol;
  if (symbol <= 0xFFFF)
    return symbol >= 0xC280 ? low & 0x7FF : NO_CODE_POINT;
  if (symbol <= 0xFFFFFF)
    return symbol >= 0xE0A080 ? low | ((symbol >> 4) & 0xF000) : NO_CODE_POINT;
  if (symbol < 0xF0908080 || symbol >= 0xF4908080)
    return NO_CODE_POINT;
  return low | ((symbol >> 4) & 0x3F000) | ((symbol >> 6) & 0x1C0000);
}

static inline Symbol symbol_of(uint32_t code) {
  const Symbol spread =
      (code & 0x3F) | (code << 2 & 0x3F00) | (code << 4 & 0x3F0000) | (code << 6 & 0x7000000);
  if (code < 0x800)
    return code < 0x80 ? code : spread | 0xC080;
  return spread | (code < 0x10000 ? 0xE08080 : 0xF0808080);
}

// The character that ends at an offset above 0. Moves the offset to its start.
static inline Symbol read_backward(Text text, size_t *offset, bool utf8) {
  Symbol symbol = text.bytes[--*offset];
  if (symbol >= 0x80) {
    *offset = character_start(text, *offset, utf8);
    read_character(text, *offset, utf8, &symbol);
  }
  return symbol;
}

#endif
