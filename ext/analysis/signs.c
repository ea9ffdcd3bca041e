// What a run of signs is depends on the words that it touches.
#include "analysis/signs.h"

#include "text/traits.h"

enum { SIGN_RUN_MAX = 4 }; // a longer one is a ruler

static bool starts_word_at(Text text, size_t offset) {
  Symbol symbol = 0;
  if (offset < text.size)
    read_character(text, offset, true, &symbol);
  return symbol < 0x80 ? is_ascii_word(symbol) : (traits_of(symbol) & TRAIT_WORD) != 0;
}

// As in C++ and C++11, but not in a+b or a+1.
size_t language_suffix_size(Text text, size_t offset) {
  size_t end = offset;
  while (end < text.size && end < offset + 2 && (text.bytes[end] == '+' || text.bytes[end] == '#'))
    end++;
  const bool has_version = end == offset + 2 && end < text.size && is_digit(text.bytes[end]);
  return end < text.size && is_ascii_word(text.bytes[end]) && !has_version ? 0 : end - offset;
}

static bool ends_sentence(uint8_t sign) {
  return sign == '.' || sign == '!' || sign == '?';
}

static bool is_punctuation(Text signs, bool follows_word, bool precedes_word) {
  size_t stops = 0;
  while (stops < signs.size && ends_sentence(signs.bytes[stops]))
    stops++;
  const uint8_t lone = signs.size == 1 ? signs.bytes[0] : 0;
  if (stops == signs.size || lone == ':' || lone == '-') // but for .env, :name and -m
    return follows_word || !precedes_word || signs.size > 2;
  if (lone == '_' || lone == '/') // within a name or a path
    return follows_word && precedes_word;
  return (lone == '<' || lone == '>') && follows_word != precedes_word; // a bracket
}

// Underscores make a run of their own, as in self.__init__.
SignRun sign_run_at(Text text, size_t offset, bool follows_word) {
  const bool of_underscores = text.bytes[offset] == '_';
  size_t end = offset + 1;
  while (end < text.size && is_sign(text.bytes[end]) && (text.bytes[end] == '_') == of_underscores)
    end++;
  const bool precedes_word = starts_word_at(text, end);
  Text signs = text_between(text, offset, end);
  if (!precedes_word && signs.size > 1 && text.bytes[end - 1] == '.') // up by 5%.
    signs.size--;
  if (signs.size > SIGN_RUN_MAX || is_punctuation(signs, follows_word, precedes_word))
    signs.size = 0;
  const Tag sides = (follows_word ? TAG_AFTER_WORD : 0) | (precedes_word ? TAG_BEFORE_WORD : 0);
  return (SignRun){signs, TAG_SIGNS | sides, end};
}
