// Finds the terms that have a given part, without reading the whole dictionary.
//
// Each group of terms has a Bloom filter of their 4-grams. The filters are stored by bit and not by
// group, as slices, so a search reads only the few slices of its own grams.
#ifndef ZFUNC_SIGNATURE_H
#define ZFUNC_SIGNATURE_H

#include "index/block_writer.h"
#include "index/dictionary.h"

enum { BLOCKS_PER_STRIPE = 2048 }; // of terms

// A signature is written and read a stripe at a time. A small dictionary has none.
PRIVATE size_t signature_stripes(const Segment *segment);

PRIVATE void signature_write_stripe(BlockWriter *writer, const Segment *segment, size_t stripe);

// Whether its parts can be found. The words of a joined term are terms too.
static inline bool is_signed_term(Text text, Tag tag) {
  return !(tag & TAG_JOINED) || is_digit(text.bytes[0]);
}

// For each block of a stripe, sets a bit for each group that may have the part within a term, or at
// the end of one. Returns the number of blocks, which is 0 after the last stripe.
PRIVATE size_t signature_find(Host *host, const Segment *segment, size_t stripe, Text part,
                              bool at_end, uint8_t groups[BLOCKS_PER_STRIPE + 8]);

// Fails if a block of it is missing or damaged.
PRIVATE void signature_read_all(Host *host, const Segment *segment);

#endif
