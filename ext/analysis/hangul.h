// Korean while it is typed on the usual two-set keyboard. Folding splits a syllable into its first
// consonant, its vowel and any final, and only the last of those symbols can still change.
#ifndef ZFUNC_HANGUL_H
#define ZFUNC_HANGUL_H

#include "text/traits.h"

// What the next keys may make of a symbol.
typedef struct {
  Symbol symbols[2];
  size_t length;
} HangulEnding;

enum { HANGUL_ENDINGS_MAX = 8 }; // for a final ㄹ

// Whether a term may end in the middle of a syllable if this is its last symbol.
static inline bool is_hangul_part(Symbol symbol) {
  const uint32_t code = code_point(symbol);
  return code >= 0x1100 && code <= 0x11FF;
}

// Writes what may stand in a word in place of a term's last symbol, apart from itself, and returns
// how many they are: ㅘ for the ㅗ of 고, a first ㅅ for the final of 돗, ㄹ and a first ㄱ for
// that of 닭.
PRIVATE size_t hangul_endings(Symbol last, HangulEnding endings[HANGUL_ENDINGS_MAX]);

#endif
