// A text, folded a few thousand symbols at a time, with a byte for each that the prefilter scans.
#ifndef ZFUNC_FOLDED_BLOCK_H
#define ZFUNC_FOLDED_BLOCK_H

#include "text/words.h"

enum {
  FOLDED_STARTS = 4096,
  FOLDED_MARGIN = 32, // so many bytes can be read on either side, and mean nothing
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
  uint64_t passed; // the symbols of the earlier blocks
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
} FoldedBlock;

PRIVATE void folded_block_open(Host *host, FoldedBlock *block, Options options, size_t lookahead);
PRIVATE void folded_block_free(FoldedBlock *block);

// These load the first block of a text, and the one after a block that is not the last.
PRIVATE void folded_block_start(Host *host, FoldedBlock *block, Text text);
PRIVATE void folded_block_advance(Host *host, FoldedBlock *block);

// ASCII stays. Any other character gives the low eight bits of its code point.
static ALWAYS_INLINE uint8_t byte_of_symbol(Symbol symbol) {
  return (uint8_t)(symbol + (symbol >> 8 << 6));
}

static ALWAYS_INLINE Symbol folded_symbol(const FoldedBlock *block, size_t at) {
  return block->is_plain ? block->bytes[at] : block->symbols[at];
}

static ALWAYS_INLINE uint64_t folded_offset(const FoldedBlock *block, size_t at) {
  return block->is_plain ? block->offset + at : block->offsets[at];
}

// Under words: whether the cut before one of the symbols is inside a word.
static ALWAYS_INLINE bool folded_splits_word(const FoldedBlock *block, size_t at) {
  return block->cuts[at] & CUT_IN_WORD;
}

#endif
