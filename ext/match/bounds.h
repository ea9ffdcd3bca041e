// Where words and novariant let a match begin and end.
#ifndef ZFUNC_BOUNDS_H
#define ZFUNC_BOUNDS_H

#include "match/pattern.h"
#include "text/words.h"

// What holds at one symbol of the text.
typedef unsigned Bounds;

enum { NO_START = 1, NO_END_BEFORE = 2, NO_END_AFTER = 4 };

// For the next symbol, which moves `word` on. NO_END_AFTER needs the pattern's tables, unless it is
// all head.
static ALWAYS_INLINE Bounds bounds_of(const Pattern *pattern, WordState *word, Gap gap,
                                      Symbol next) {
  Bounds bounds =
      (pattern->options & OPTION_NOVARIANT) && continues_letter(next) ? NO_END_BEFORE : 0;
  if (!(pattern->options & OPTION_WORDS))
    return bounds;
  if (word_goes_on(word, gap, next))
    return NO_START | NO_END_BEFORE;
  if (*word != OUTSIDE_WORD || !is_separator(next))
    return bounds;
  const Symbol last = pattern->symbols ? pattern->symbols[pattern->length - 1]
                                       : pattern->head[pattern->head_length - 1];
  return (is_separator(pattern->head[0]) ? 0 : NO_START) | (is_separator(last) ? 0 : NO_END_AFTER);
}

#endif
