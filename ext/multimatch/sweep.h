// The iterator over the matches of a list of patterns, compiled for one k and one set of options.
//
// Most patterns go through the screen. The others, or all if they are few, are soloists: each has a
// matcher of its own. Both kinds advance a step at a time, and the rows of a step are sorted.
#ifndef ZFUNC_SWEEP_H
#define ZFUNC_SWEEP_H

#include "match/matcher.h"
#include "multimatch/pattern_list.h"

typedef struct Sweep Sweep;

// Which patterns of the list to look for.
typedef enum { SWEEP_ALL, SWEEP_BLOBS, SWEEP_OTHERS } SweepPart;

// Holds on to the list. NULL on failure.
PRIVATE Sweep *sweep_new(Host *host, PatternList *list, SweepPart part, uint64_t k,
                         Options options);

// Takes NULL.
PRIVATE void sweep_free(Sweep *sweep);

// About how much memory it has, without its list.
PRIVATE uint64_t sweep_size(const Sweep *sweep);

// The host and the text must outlive the search.
PRIVATE void sweep_start(Sweep *sweep, Host *host, Text text);

typedef struct {
  Match match;
  size_t position_start; // where the position of its first byte begins; these never fall
  uint32_t pattern;
} SweptRow;

// By position, then the longer first, then by the pattern's bytes. False after the last, or on
// failure.
PRIVATE bool sweep_next(Sweep *sweep, SweptRow *row);

#endif
