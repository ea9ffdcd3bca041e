// The stem of an English word, by the steps that Martin Porter describes for his second stemmer.
//
// Nothing that is stored depends on it: a search compares the stems of the table's terms.
#ifndef ZFUNC_ENGLISH_H
#define ZFUNC_ENGLISH_H

#include "analysis/token.h"

enum { ENGLISH_WORD_MAX = 40 };

typedef struct {
  uint8_t letters[ENGLISH_WORD_MAX + 1];
  size_t size;
  size_t region[2]; // where an ending may start: after the first syllable, and after the second
} EnglishStem;

static inline Text stem_text(const EnglishStem *stem) {
  return (Text){stem->letters, smaller(stem->size, sizeof stem->letters)};
}

// Takes off the ending of a plural or a tense. False unless the word is of small ASCII letters.
PRIVATE bool english_uninflect(Text word, EnglishStem *stem);

// Goes on to take off endings such as -ness and -ation.
PRIVATE void english_underive(EnglishStem *stem);

#endif
