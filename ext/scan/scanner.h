// The finds of a query's terms in a text, in order. All terms scan the same packed block, each
// behind its own prefilter.
#ifndef ZFUNC_SCANNER_H
#define ZFUNC_SCANNER_H

#include "scan/verifier.h"

// The way of a term, or of one of its variants, through a block.
typedef struct {
  size_t term;
  size_t siblings; // the term's scans before this one
  Prefilter *exact;
  Prefilter *prefilter; // that one, or the one for misspellings
  bool with_typos;      // for the term
  size_t candidate;     // SIZE_MAX after the last
  size_t next;          // the first start not yet tried
  size_t hit;
  Hits hits;
} TermScan;

typedef struct {
  Verifier verifier;
  // A row's first text keeps its block while the others are read, as each term goes through both.
  Blocks each_blocks[2];
  const uint8_t *packed_from[2]; // the text that is all in that block, if any
  Blocks *blocks;
  uint64_t passed; // symbols before the block
  size_t enough;
  size_t scan_count;
  TermScan scans[]; // room for each term and variant, in the order of the terms
} Scanner;

// Takes over the query, also on failure, when it gives NULL.
PRIVATE Scanner *scanner_new(Host *host, Query *query);
PRIVATE void scanner_free(Scanner *scanner);

// Must come before the texts of each row.
static inline void scanner_new_row(Scanner *scanner) {
  scanner->packed_from[0] = scanner->packed_from[1] = NULL;
}

// Starts on a text, for the terms [first, end). `column` is its place in the row.
PRIVATE void scanner_start(Scanner *scanner, Text text, size_t column, size_t first, size_t end);

// Right after the start: may leave out the finds that begin before a character.
static inline void scanner_skip_to(Scanner *scanner, size_t offset) {
  if (!scanner->blocks->block.is_last)
    scanner->blocks->origin.offset = offset;
}

// Looks for no more misspellings of a term.
PRIVATE void scanner_forget_typos(Scanner *scanner, size_t term);

// The next find, or FIND_PIECE. False after the last, or on failure.
PRIVATE bool scanner_next(Scanner *scanner, Find *find);

#endif
