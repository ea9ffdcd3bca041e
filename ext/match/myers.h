// Edit distances by Myers's bit-vector algorithm (1999), with Hyyrö's term for swaps (2003).
// One step handles one symbol of text against 64 symbols of the pattern.
#ifndef ZFUNC_MYERS_H
#define ZFUNC_MYERS_H

#include "text/bases.h"
#include "text/reader.h"

// A distance above every k.
#define TOO_FAR UINT32_MAX

// 64 cells of one column of the distance table, as differences between neighbours.
typedef struct {
  uint64_t rises; // the cell is one more than the cell above
  uint64_t falls;
  uint64_t level; // the cell equals its diagonal neighbour in the column before
  uint64_t equal; // the pattern's symbol is this column's
} MyersWord;

typedef struct {
  Symbol symbol; // 0 in a free slot
  uint32_t row;
} MyersSlot;

enum { SHORT_SYMBOLS = BASES + BASE_SETS }; // single bytes, and sets of bases

// A pattern's tables. Each distinct symbol has a row of masks, and row 0 serves all others.
typedef struct {
  size_t length;
  size_t words;
  bool swaps;
  uint64_t *masks; // for each row, `words` masks of the pattern and `words` of its reverse
  MyersWord *column;
  size_t rows;
  uint32_t *next_word; // see gains.c
  unsigned slot_bits;
  uint16_t short_row[SHORT_SYMBOLS]; // numbered first
  MyersSlot slots[];                 // a hash table of the longer ones
} Myers;

// The slot that holds a symbol of several bytes, or the free one where it belongs.
static ALWAYS_INLINE size_t myers_slot(const Myers *myers, Symbol symbol) {
  size_t slot = (uint32_t)(symbol * 0x9E3779B1U) >> (32 - myers->slot_bits);
  // One test for "found" and "free", as a processor cannot predict which of them it will be.
  while (smaller(myers->slots[slot].symbol, myers->slots[slot].symbol ^ symbol))
    slot = (slot + 1) & low_bits(myers->slot_bits);
  return slot;
}

static ALWAYS_INLINE size_t myers_row(const Myers *myers, Symbol symbol) {
  return symbol < SHORT_SYMBOLS ? myers->short_row[symbol]
                                : myers->slots[myers_slot(myers, symbol)].row;
}

// A bit for each index in the pattern that a symbol of text matches.
static ALWAYS_INLINE uint64_t *myers_masks(const Myers *myers, Symbol symbol) {
  return myers->masks + myers_row(myers, symbol) * 2 * myers->words;
}

PRIVATE Myers *myers_new(Host *host, const Symbol *pattern, size_t length, bool swaps);
PRIVATE void myers_free(Myers *myers);

// In all scans, a distance above k may come out as any number above k.

// Sets distances[i] to the distance between the pattern and text[0..i].
PRIVATE void myers_prefixes(Host *host, Myers *myers, size_t k, const Symbol *text, size_t length,
                            uint32_t *distances);

// Sets distances[i] to the least distance between the pattern and a substring that starts at i.
PRIVATE void myers_starts(Host *host, Myers *myers, size_t k, const Symbol *text, size_t length,
                          uint32_t *distances);

// The distance between the pattern and all that a reader has left.
PRIVATE uint64_t myers_whole(Myers *myers, uint64_t k, Reader *reader);

#endif
