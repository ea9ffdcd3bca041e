// Finds in a segment's vocabulary the words that likeness.h may accept, and few others.
#ifndef ZFUNC_LOOKUP_H
#define ZFUNC_LOOKUP_H

#include "index/vocabulary.h"
#include "prefilter/candidates.h"
#include "rank/likeness.h"

// Starts zeroed, but for the first three.
typedef struct {
  Host *host;
  // Is shown each word at the cursor, with its entry, and perhaps more than once.
  void (*offer)(void *taker, const WordCursor *word);
  void *taker;
  WordCursor cursor;
  Pattern pattern;
  Candidates candidates;
} Lookup;

PRIVATE void lookup_free(Lookup *lookup);

// Together these two find all that likeness_of accepts.
PRIVATE void look_up_relatives(Lookup *lookup, const Segment *segment, const Sought *sought);
PRIVATE void look_up_compounds(Lookup *lookup, const Segment *segment, const Sought *sought);

PRIVATE void look_up_typos(Lookup *lookup, const Segment *segment, const Sought *sought);

#endif
