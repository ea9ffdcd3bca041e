// Measures one pattern at one start of a passage.
//
// A matcher would have to compile the pattern for that, and gives only the stretches that win
// against those of the same pattern. Under nooverlap all patterns compete, so each stretch counts.
#ifndef ZFUNC_MEASURE_H
#define ZFUNC_MEASURE_H

#include "multimatch/passage.h"
#include "multimatch/spots.h"

enum { FOLDED_LENGTH_MAX = 30 };

// A short pattern that has been folded.
typedef struct {
  uint32_t tag; // the pattern, plus 1
  uint32_t length;
  Symbol symbols[FOLDED_LENGTH_MAX];
} FoldedPattern;

// Starts zeroed, but for the first three.
typedef struct {
  size_t k;
  Options options;
  const Passage *passage;
  FoldedPattern *kept; // a cache, by a hash of the pattern
  size_t kept_count;
  Symbol *longer; // room for any pattern
  int32_t *diagonals;
  const Symbol *symbols; // of the pattern that is being measured
} Measurer;

// For `count` patterns of up to so many symbols.
PRIVATE void measurer_open(Host *host, Measurer *measurer, size_t count, size_t longest);
PRIVATE void measurer_free(Measurer *measurer);

// Adds the stretches from the start on that are matches, whether or not they will be rows.
PRIVATE void measure_at(Host *host, Measurer *measurer, const PatternList *list, uint32_t pattern,
                        size_t start, SpotList *matches);

#endif
