// The one match iterator behind every SQL function. The candidates proposes starts, and the
// pattern's route confirms them.
#ifndef ZFUNC_MATCHER_H
#define ZFUNC_MATCHER_H

#include "match/chooser.h"
#include "prefilter/candidates.h"

// Byte offsets in the original text. On a ring, `end` may lie laps beyond the text's size.
typedef struct {
  size_t start;
  uint64_t end;
  size_t distance;
} Match;

// Keeps its buffers from one text to the next.
typedef struct {
  size_t k;
  bool choosing; // the best-first rule applies
  ZScan bytes;   // for ROUTE_BYTES
  size_t covered;
  bool window_open; // for ROUTE_WINDOW
  Window window;
  Chooser chooser;
  Candidates candidates; // also holds the host, the pattern and the text
} Matcher;

PRIVATE void matcher_init(Matcher *matcher);
PRIVATE void matcher_free(Matcher *matcher);

// Leaves out the matches farther than k. Under the best-first rule, only before the first is read.
static ALWAYS_INLINE void matcher_narrow(Matcher *matcher, size_t k) {
  Filter *filter = &matcher->candidates.pattern->filter;
  matcher->k = matcher->window.k = k;
  if (filter->k != k)
    filter_aim(filter, k);
}

// The pattern serves this search alone until it is over. It and the text must outlive it.
static ALWAYS_INLINE void matcher_start(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  candidates_start(&matcher->candidates, host, pattern, text);
  matcher_narrow(matcher, pattern->k);
  matcher->choosing = (pattern->options & OPTIONS_BEST_FIRST) != 0;
  zscan_start(&matcher->bytes, &pattern->forward, text.bytes, text.size);
  matcher->covered = 0;
  matcher->window_open = false;
}

// Goes back to the start of the text.
PRIVATE void matcher_rewind(Matcher *matcher);

// The matches in order. False after the last, or on failure.
PRIVATE bool matcher_next(Matcher *matcher, Match *match);

// These two use up a search that has just been started.
PRIVATE size_t matcher_count(Matcher *matcher);
PRIVATE bool matcher_least_distance(Matcher *matcher, size_t *distance);

#endif
