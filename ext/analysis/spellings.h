// Letters that people spell out where a keyboard lacks them: ä ö ø ü as ae oe oe ue, and å as aa.
// Folding has made ae and oe of æ and œ already.
#ifndef ZFUNC_SPELLINGS_H
#define ZFUNC_SPELLINGS_H

#include "text/reader.h"

// What spelling out adds after the one symbol of the character at an offset: e, a, or 0 for
// nothing. The letter may be a capital, or decomposed.
PRIVATE Symbol spelt_tail(Text text, size_t offset);

// Whether two folded symbols are one of those letters, spelt out.
static inline bool spells_letter(Symbol first, Symbol second) {
  return second == 'e' ? first == 'a' || first == 'o' || first == 'u'
                       : first == 'a' && second == 'a';
}

// A set of those letters, each as one letter, spelt out, or both.
typedef unsigned Spellings;

enum { SPELLINGS_AS_LETTERS = 0x0F };

static inline Spellings spelling_of(Symbol first, Symbol second, bool spelt_out) {
  const unsigned letter = second == 'a' ? 0 : first == 'a' ? 1 : first == 'o' ? 2 : 3;
  return 1U << (letter + (spelt_out ? 4 : 0));
}

// Those that a text has.
PRIVATE Spellings spellings_in(Host *host, Text text);

#endif
