// The option words.
#ifndef ZFUNC_OPTIONS_H
#define ZFUNC_OPTIONS_H

#include "text/utf8.h"

typedef unsigned Options;

enum {
  OPTION_NOCASE = 1 << 0, // these two bits index the Unicode tables
  OPTION_NOACCENT = 1 << 1,
  OPTION_EDITS = 1 << 2,
  OPTION_TYPOS = 1 << 3,
  OPTION_NOOVERLAP = 1 << 4,
  OPTION_CYCLIC = 1 << 5,
  OPTION_HTML = 1 << 6,
  OPTION_BYTES = 1 << 7, // has no word: the values are BLOBs

  OPTIONS_FOLDING = OPTION_NOCASE | OPTION_NOACCENT,
  OPTIONS_EDITING = OPTION_EDITS | OPTION_TYPOS,
  OPTIONS_BEST_FIRST = OPTIONS_EDITING | OPTION_NOOVERLAP, // under these, not every match is a row
};

static inline bool reads_utf8(Options options) {
  return !(options & OPTION_BYTES);
}

// Reads words separated by white space or commas. On failure, `unknown` is the first bad word.
PRIVATE bool options_parse(Text words, Options *options, Text *unknown);

// The word of the lowest option in a set, or NULL if none has one.
PRIVATE const char *option_word(Options options);

#endif
