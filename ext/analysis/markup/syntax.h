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

static inline bool is_ascii_alphanumeric(uint8_t byte) {
  return is_ascii_letter(byte) || (byte >= '0' && byte <= '9');
}

static inline bool is_one_of(uint8_t byte, const char *bytes) {
  return byte && strchr(bytes, byte);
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

static inline size_t after_spaces(Text text, size_t at) {
  while (is_ascii_space(peek_byte(text, at)))
    at++;
  return at;
}

// The end of the run of this byte, which is not 0.
static inline size_t after_run(Text text, size_t at, uint8_t byte) {
  while (peek_byte(text, at) == byte)
    at++;
  return at;
}

// These two give the size of the text if they find nothing.
PRIVATE size_t offset_of_byte(Text text, size_t from, uint8_t byte);
PRIVATE size_t offset_of_string(Text text, size_t from, const char *string);

// Whether a lower-case word stands there, in any letter case.
PRIVATE bool has_word_at(Text text, size_t at, const char *word);

PRIVATE bool has_string_at(Text text, size_t at, const char *string);

#endif
