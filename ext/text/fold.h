// What Unicode 15.0 says of one character: how it folds, and whether it separates words.
#ifndef ZFUNC_FOLD_H
#define ZFUNC_FOLD_H

#include "base/options.h"
#include "simd/kernel.h"

enum { FOLDED_MAX = 3 };

static inline Symbol fold_ascii(Symbol byte, Options options) {
  return byte | (Symbol)((options & OPTION_NOCASE) && byte - 'A' < 26) << 5;
}

// Writes what a character folds to, and returns how many symbols that is, from 0 to FOLDED_MAX.
PRIVATE unsigned fold_symbol(Symbol symbol, Options options, Symbol folded[FOLDED_MAX]);

// Space or punctuation: what an inexact match sheds at its ends.
PRIVATE bool is_separator(Symbol symbol);

// The same folding, as kernels take it.
PRIVATE PackRules fold_pack_rules(Options options);

#endif
