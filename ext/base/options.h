// The option words.
#ifndef ZFUNC_OPTIONS_H
#define ZFUNC_OPTIONS_H

#include "base/text.h"

typedef unsigned Options;

enum {
  OPTION_NOCASE = 1 << 0, // these four bits index the Unicode tables
  OPTION_NOACCENT = 1 << 1,
  OPTION_NOVARIANT = 1 << 2,
  OPTION_NOPUNCT = 1 << 3,
  OPTION_EDITS = 1 << 4,
  OPTION_TYPOS = 1 << 5,
  OPTION_NOOVERLAP = 1 << 6,
  OPTION_WORDS = 1 << 7,
  OPTION_CYCLIC = 1 << 8,
  OPTION_IUPAC = 1 << 9,
  OPTION_HTML = 1 << 10,
  OPTION_BYTES = 1 << 11,   // has no word: the values are BLOBs
  OPTION_NOTRADE = 1 << 12, // nor has this: nopunct drops marks of trade too

  OPTIONS_FOLDING = OPTION_NOCASE | OPTION_NOACCENT | OPTION_NOVARIANT | OPTION_NOPUNCT,
  OPTIONS_EDITING = OPTION_EDITS | OPTION_TYPOS,
  OPTIONS_BEST_FIRST = OPTIONS_EDITING | OPTION_NOOVERLAP, // under these, not every match is a row
  OPTIONS_BOUNDED = OPTION_WORDS | OPTION_NOVARIANT, // and under these, a match cannot end anywhere
};

// For messages.
#define OPTION_WORDS_LISTED                                                                        \
  "edits, typos, nocase, noaccent, novariant, nopunct, words, nooverlap, cyclic, iupac and html"

static inline bool reads_utf8(Options options) {
  return !(options & OPTION_BYTES);
}

// Reads words separated by white space or commas. On failure, `unknown` is the first bad word.
PRIVATE bool options_parse(Text words, Options *options, Text *unknown);

// The word of the lowest option in a set, or NULL if none has one.
PRIVATE const char *option_word(Options options);

static inline bool separates_options(uint8_t byte) {
  return byte == ' ' || byte == ',' || (byte >= '\t' && byte <= '\r');
}

#endif
