// How one character folds, by Unicode 15.0.
#ifndef ZFUNC_FOLD_H
#define ZFUNC_FOLD_H

#include "base/options.h"
#include "simd/kernel.h"
#include "text/traits.h"

enum { FOLDED_MAX = 18 }; // U+FDFA, a ligature of four words

// What was dropped between two symbols.
typedef unsigned Gap;

enum {
  GAP_BREAK = 1, // something that ends a word
  GAP_SPACE = 2, // white space, which does too
};

typedef struct {
  unsigned count;
  uint64_t gaps; // two bits before each symbol, and two after the last
  Symbol symbols[FOLDED_MAX];
} Folded;

static inline Gap gap_before(const Folded *folded, unsigned part) {
  return (folded->gaps >> (2 * part)) & 3;
}

static inline Symbol fold_ascii(Symbol byte, Options options) {
  return byte | (Symbol)((options & OPTION_NOCASE) && byte - 'A' < 26) << 5;
}

static inline Gap gap_of_ascii(Symbol separator) {
  return separator == ' ' || separator - '\t' < 5 ? GAP_BREAK | GAP_SPACE : GAP_BREAK;
}

// Most characters beyond ASCII stay as they are, and their first two bytes mostly tell so. Entry
// `first % 64` has bit `second % 64` if the options change some character that starts with those.
PRIVATE const uint64_t *fold_changes(Options options);

static ALWAYS_INLINE unsigned may_change(const uint64_t *changes, unsigned first, unsigned second) {
  return changes[first % 64] >> second % 64 & 1;
}

PRIVATE void fold_symbol(Symbol symbol, Options options, Folded *folded);

// What a character beyond ASCII folds to if that is one symbol and easily told, or else 0.
PRIVATE Symbol fold_simply(Symbol symbol, Options options);

// The next code point above `code` that nocase changes, or NO_CODE_POINT.
PRIVATE uint32_t next_cased(uint32_t code);

// The same folding, as kernels take it.
PRIVATE PackRules fold_pack_rules(Options options);

#endif
