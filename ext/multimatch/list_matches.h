// Matches of many patterns: their order, and the best-first rule among them.
#ifndef ZFUNC_LIST_MATCHES_H
#define ZFUNC_LIST_MATCHES_H

#include "base/options.h"
#include "multimatch/pattern_list.h"

typedef struct {
  // What it is sorted by. That is its symbols while the best-first rule has yet to judge it, and
  // the bytes of its positions once it is a row.
  uint64_t from;
  uint64_t to;
  uint64_t end; // as in a Match
  uint32_t start;
  uint32_t pattern;
  uint32_t distance;
} ListMatch;

typedef LIST_OF(ListMatch) ListMatches;

static inline void list_matches_append(Host *host, ListMatches *list, ListMatch spot) {
  ListMatch *added = LIST_EXTEND(host, list, 1);
  if (added)
    *added = spot;
}

typedef enum {
  AS_ROWS,            // leftmost, then longest, then by the pattern's bytes
  BEST_FIRST,         // by distance before that
  BEST_FIRST_OF_EACH, // and by pattern before that
} MatchOrder;

// Sorting AS_ROWS is quickest if the rows that are at most this long come by their patterns' bytes,
// and the longer ones by falling length.
enum { BUCKETED_LENGTHS = 4 };

PRIVATE void list_matches_sort(Host *host, ListMatches *matches, const PatternList *list,
                               MatchOrder order, Buffer *scratch);

// Applies the best-first rule as far as it can be, given that `open` lacks no match that starts
// before the symbol `known`. Those that win move to `taken`, and those that lose are dropped.
PRIVATE void list_matches_choose(Host *host, ListMatches *open, const PatternList *list,
                                 Options options, uint64_t known, ListMatches *taken,
                                 Buffer *scratch);

#endif
