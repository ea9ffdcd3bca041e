// Verifies what the prefilter proposes: one pattern at one start of a block.
//
// A matcher would have to compile the pattern for that, and gives only the matches that win against
// those of the same pattern. Under nooverlap all patterns compete, so each match counts.
#ifndef ZFUNC_LIST_VERIFIER_H
#define ZFUNC_LIST_VERIFIER_H

#include "multimatch/folded_block.h"
#include "multimatch/list_matches.h"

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
  const FoldedBlock *block;
  FoldedPattern *kept; // a cache, by a hash of the pattern
  size_t kept_count;
  Symbol *longer; // room for any pattern
  int32_t *diagonals;
  const Symbol *symbols; // of the pattern that is being measured
} ListVerifier;

// For `count` patterns of up to so many symbols.
PRIVATE void verifier_open(Host *host, ListVerifier *verifier, size_t count, size_t longest);
PRIVATE void verifier_free(ListVerifier *verifier);

// Adds the substrings from the start on that are matches, whether or not they will be rows.
PRIVATE void verify_at(Host *host, ListVerifier *verifier, const PatternList *list,
                       uint32_t pattern, size_t start, ListMatches *matches);

#endif
