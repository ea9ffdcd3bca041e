// Nucleotide codes, as the option iupac reads them.
#ifndef ZFUNC_BASES_H
#define ZFUNC_BASES_H

#include "text/utf8.h"

// The reader gives a code as BASES plus its set, which is the symbol of no character.
enum { BASES = 0x100, BASE_SETS = 16 };

// By the low five bits of a letter: its bases, as 1 for A, 2 for C, 4 for G and 8 for T.
#define BASES_OF_LETTERS                                                                           \
  0, 1, 14, 2, 13, 0, 0, 4, 11, 0, 0, 12, 0, 3, 15, 0, 0, 0, 5, 6, 8, 8, 7, 9, 0, 10, 0, 0, 0, 0,  \
      0, 0

// 0 for a character that is no code.
static inline unsigned bases_of(Symbol symbol) {
  static const uint8_t SETS[32] = {BASES_OF_LETTERS};
  return symbol >> 6 == 1 ? SETS[symbol % 32] : 0;
}

static inline Symbol as_bases(Symbol symbol) {
  const unsigned set = bases_of(symbol);
  return set ? BASES + set : symbol;
}

// A text's symbol matches a pattern's when the two are equal once these bits are set in it.
static inline Symbol allowed_bases(Symbol of_pattern) {
  return of_pattern - BASES < BASE_SETS ? of_pattern - BASES : 0;
}

static inline bool symbol_matches(Symbol of_text, Symbol of_pattern) {
  return (of_text | allowed_bases(of_pattern)) == of_pattern;
}

// The code of the opposite bases, in the same case. Any other character of ASCII stays.
static inline uint8_t complement_of(uint8_t ascii) {
  static const char COMPLEMENTS[] = "\0\1\2\3\4\5\6\a\b\t\n\v\f\r\16\17"
                                    "\20\21\22\23\24\25\26\27\30\31\32\33\34\35\36\37"
                                    " !\"#$%&'()*+,-./0123456789:;<=>?"
                                    "@TVGHEFCDIJMLKNOPQYSAABWXRZ[\\]^_"
                                    "`tvghefcdijmlknopqysaabwxrz{|}~\177";
  return (uint8_t)COMPLEMENTS[ascii];
}

#endif
