// Counting and stepping in folded words, where a letter is a symbol.
#ifndef ZFUNC_LETTERS_H
#define ZFUNC_LETTERS_H

#include "text/traits.h"

static inline size_t letters_in(Text word) {
  size_t letters = 0;
  for (size_t i = 0; i < word.size; i++)
    letters += !is_continuation(word.bytes[i]);
  return letters;
}

// The offset after so many more letters, or the word's end.
static inline size_t after_letters(Text word, size_t offset, size_t letters) {
  for (; letters > 0 && offset < word.size; letters--) {
    do
      offset++;
    while (offset < word.size && is_continuation(word.bytes[offset]));
  }
  return offset;
}

static inline Text first_letters(Text word, size_t letters) {
  return text_between(word, 0, after_letters(word, 0, letters));
}

static inline Text without_letters(Text word, size_t letters) {
  return text_between(word, after_letters(word, 0, letters), word.size);
}

static inline uint32_t initial_of(Text word) {
  Symbol initial = 0;
  read_character(word, 0, true, &initial);
  return code_point(initial);
}

// For a list that has a space before and after each of its words, which are short.
static inline bool lists_word(const char *list, Text word) {
  char spaced[24] = " ";
  if (word.size + 3 > sizeof spaced)
    return false;
  memcpy(spaced + 1, word.bytes, word.size);
  spaced[1 + word.size] = ' ';
  return strstr(list, spaced) != NULL;
}

static inline bool is_in_arabic(Text word) {
  return initial_of(word) >= 0x600 && initial_of(word) <= 0x6FF;
}

// Hebrew, Arabic and Syriac leave out vowels, so their words are short, and they write articles and
// prepositions as a word's first letters.
static inline bool is_in_abjad(Text word) {
  return initial_of(word) >= 0x590 && initial_of(word) <= 0x77F;
}

#endif
