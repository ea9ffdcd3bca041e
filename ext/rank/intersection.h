// The rows of a segment that have several words, with any accents.
#ifndef ZFUNC_INTERSECTION_H
#define ZFUNC_INTERSECTION_H

#include "base/sort.h"
#include "index/postings.h"
#include "index/vocabulary.h"

// Starts zeroed, but for the host.
typedef struct {
  Host *host;
  const Segment *segment;
  Range among; // the rows to consider
  // If not 0, only a word counts that stands by itself in a first column of this many words.
  uint8_t title_length;
  unsigned column_bits;
  KeyedList rows; // as rising keys
  WordCursor words;
  PostingsCursor postings;
  RowBlock lengths;
} Intersection;

PRIVATE void intersection_free(Intersection *intersection);

// At most how many rows have the word.
PRIVATE uint64_t intersection_count(Intersection *intersection, Text word);

// Makes `rows` those that have the word.
PRIVATE void intersection_start(Intersection *intersection, Text word);

// Keeps those that have the word so many times.
PRIVATE void intersection_narrow(Intersection *intersection, Text word, size_t times);

#endif
