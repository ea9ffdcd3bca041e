// Edit distances by Myers's bit-vector algorithm (1999), with Hyyrö's term for swaps (2003).
// One step handles one symbol of text against 64 symbols of the pattern.
#ifndef ZFUNC_MYERS_H
#define ZFUNC_MYERS_H

#include "base/host.h"
#include "text/utf8.h"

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

// A pattern's tables. Each distinct symbol has a row of masks, and row 0 serves all others.
typedef struct {
  size_t length;
  size_t words;
  bool swaps;
  uint64_t *masks; // for each row, `words` masks of the pattern and `words` of its reverse
  MyersWord *column;
  unsigned slot_bits;
  uint16_t byte_row[256]; // the rows of one-byte symbols, which are numbered first
  MyersSlot slots[];      // a hash table of the longer ones
} Myers;

PRIVATE Myers *myers_new(Host *host, const Symbol *pattern, size_t length, bool swaps);
PRIVATE void myers_free(Myers *myers);

// In both scans, a distance above k may come out as any number above k.

// Sets distances[i] to the distance between the pattern and text[0..i].
PRIVATE void myers_prefixes(Host *host, Myers *myers, size_t k, const Symbol *text, size_t length,
                            uint32_t *distances);

// Sets distances[i] to the least distance between the pattern and a stretch that starts at i.
PRIVATE void myers_starts(Host *host, Myers *myers, size_t k, const Symbol *text, size_t length,
                          uint32_t *distances);

#endif
