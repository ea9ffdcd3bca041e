// What Unicode 15.0 says of one character, apart from how it folds.
#ifndef ZFUNC_TRAITS_H
#define ZFUNC_TRAITS_H

#include "text/utf8.h"

// Its Grapheme_Cluster_Break, with two more values. CR, LF and invalid bytes count as controls.
typedef enum {
  CLUSTER_OTHER,
  CLUSTER_CONTROL,
  CLUSTER_EXTEND,
  CLUSTER_JOINER,
  CLUSTER_REGION,
  CLUSTER_PREPEND,
  CLUSTER_SPACING_MARK,
  CLUSTER_L, // the parts of a Hangul syllable
  CLUSTER_V,
  CLUSTER_T,
  CLUSTER_LV,
  CLUSTER_LVT,
  CLUSTER_PICTURE,
  CLUSTER_VIRAMA,
} ClusterKind;

typedef unsigned Traits;

enum {
  TRAIT_CLUSTER_KIND = 15,
  TRAIT_WORD = 1 << 4,      // categories L and N, and invalid bytes
  TRAIT_MARK = 1 << 5,      // category M
  TRAIT_SEPARATOR = 1 << 6, // what the manual calls space or punctuation
  TRAIT_WHITE_SPACE = 1 << 7,
  TRAIT_UNSPACED = 1 << 8,     // of a script that puts no spaces between words
  TRAIT_OTHER_LETTER = 1 << 9, // category Lo
  TRAIT_VARIANT = 1 << 10,     // changed or dropped by novariant
  TRAIT_CAPITAL = 1 << 11,     // categories Lu and Lt
  TRAIT_SMALL = 1 << 12,       // category Ll
  TRAIT_TRADE = 1 << 13,       // ® ™ © ℠ ℗
};

PRIVATE Traits traits_of(Symbol symbol);

static inline bool is_digit(Symbol symbol) {
  return symbol - '0' < 10;
}

static inline bool is_ascii_word(Symbol symbol) {
  return ((symbol | 0x20) - 'a' < 26) | is_digit(symbol);
}

static inline bool is_separator(Symbol symbol) {
  return symbol < 0x80 ? !is_ascii_word(symbol) : (traits_of(symbol) & TRAIT_SEPARATOR) != 0;
}

// What decomposing splits off a letter: an accent, a Hangul vowel or final, or a voicing mark.
static inline bool continues_letter(Symbol symbol) {
  return (symbol >= 0xCC80 && symbol <= 0xCDAF) ||     // U+0300 to 036F
         (symbol >= 0xE185A0 && symbol <= 0xE187BF) || // U+1160 to 11FF
         symbol == 0xE38299 || symbol == 0xE3829A;     // U+3099 and 309A
}

#endif
