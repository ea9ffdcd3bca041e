// A text, folded a few thousand symbols at a time. Each symbol has a byte for the screen to scan.
#ifndef ZFUNC_PASSAGE_H
#define ZFUNC_PASSAGE_H

#include "text/words.h"

enum {
  PASSAGE_STARTS = 4096,
  PASSAGE_MARGIN = 32, // so many bytes can be read on either side, and mean nothing
};

// What the cut before a symbol is to the words round it.
enum { CUT_IN_WORD = 1, CUT_BEGINS_WORD = 2, CUT_ENDS_WORD = 4 };

// A character that was seen to fold to one symbol, whatever stands beside it.
typedef struct {
  uint32_t tag; // its bytes and one more bit, and above those the WordState after it
  Symbol symbol;
} KnownCharacter;

// Starts zeroed.
typedef struct {
  Options options;
  size_t lookahead; // each start has so many symbols from it on, unless the text ends first
  Text text;
  uint64_t passed; // the symbols of the earlier passages
  size_t offset;   // of the first character
  size_t length;
  size_t starts;
  bool is_last;
  bool is_plain;     // the bytes are the symbols, and the next two arrays are not filled in
  uint64_t *offsets; // of each symbol's character; on a ring, with the laps
  Symbol *symbols;
  KnownCharacter *known; // a cache, by a hash of their bytes
  uint8_t *cuts;         // under words: the one before each symbol, and the one after the last
  uint8_t *bytes;
  WordState word; // before the first symbol
  WordMemo memo;
} Passage;

PRIVATE void passage_open(Host *host, Passage *passage, Options options, size_t lookahead);
PRIVATE void passage_free(Passage *passage);

// These load the first passage of a text, and the one after a passage that is not the last.
PRIVATE void passage_start(Host *host, Passage *passage, Text text);
PRIVATE void passage_advance(Host *host, Passage *passage);

// ASCII stays. Any other character gives the low eight bits of its code point.
static ALWAYS_INLINE uint8_t screened_byte(Symbol symbol) {
  return (uint8_t)(symbol + (symbol >> 8 << 6));
}

static ALWAYS_INLINE Symbol passage_symbol(const Passage *passage, size_t at) {
  return passage->is_plain ? passage->bytes[at] : passage->symbols[at];
}

static ALWAYS_INLINE uint64_t passage_offset(const Passage *passage, size_t at) {
  return passage->is_plain ? passage->offset + at : passage->offsets[at];
}

// Under words: whether the cut before one of the symbols is inside a word.
static ALWAYS_INLINE bool passage_splits_word(const Passage *passage, size_t at) {
  return passage->cuts[at] & CUT_IN_WORD;
}

#endif
