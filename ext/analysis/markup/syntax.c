// Finds bytes and strings in markup.
#include "analysis/markup/syntax.h"

size_t offset_of_byte(Text text, size_t from, uint8_t byte) {
  const uint8_t *found =
      from < text.size ? memchr(text.bytes + from, byte, text.size - from) : NULL;
  return found ? (size_t)(found - text.bytes) : text.size;
}

size_t offset_of_string(Text text, size_t from, const char *string) {
  size_t at = offset_of_byte(text, from, (uint8_t)string[0]);
  while (at < text.size && !has_string_at(text, at, string))
    at = offset_of_byte(text, at + 1, (uint8_t)string[0]);
  return at;
}

bool has_word_at(Text text, size_t at, const char *word) {
  const size_t end = at + strlen(word);
  return end <= text.size && text_spells(text_between(text, at, end), word);
}

bool has_string_at(Text text, size_t at, const char *string) {
  for (; *string; string++) {
    if (peek_byte(text, at++) != (uint8_t)*string)
      return false;
  }
  return true;
}
