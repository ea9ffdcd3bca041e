// The small steps that all readers of markup take. None of them reads beyond the text.
#ifndef ZFUNC_SYNTAX_H
#define ZFUNC_SYNTAX_H

#include "base/text.h"

// 0 at the end of the text and beyond.
static inline uint8_t peek_byte(Text text, size_t at) {
  return at < text.size ? text.bytes[at] : 0;
}

static inline bool is_ascii_space(uint8_t byte) {
  return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r' || byte == '\f';
}

static inline bool is_ascii_letter(uint8_t byte) {
  return (unsigned)(byte | 0x20) - 'a' < 26;
}

// The value of a hexadecimal digit, or 16.
static inline unsigned digit_value(uint8_t byte) {
  if (byte >= '0' && byte <= '9')
    return (unsigned)byte - '0';
  const unsigned letter = (unsigned)(byte | 0x20) - 'a';
  return letter < 6 ? letter + 10 : 16;
}

static inline size_t after_digits(Text text, size_t at) {
  while (digit_value(peek_byte(text, at)) < 10)
    at++;
  return at;
}

static inline bool has_string_at(Text text, size_t at, const char *string) {
  return at <= text.size && text_starts_with(text_between(text, at, text.size), text_of(string));
}

#endif
