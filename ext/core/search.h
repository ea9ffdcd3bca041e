// The one match iterator behind every SQL function. The screen proposes starts, and the pattern's
// route confirms them.
#ifndef ZFUNC_SEARCH_H
#define ZFUNC_SEARCH_H

#include "core/chooser.h"
#include "core/screen.h"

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
  Screen screen; // also holds the host, the pattern and the text
} Search;

PRIVATE void search_init(Search *search);
PRIVATE void search_free(Search *search);

// Leaves out the matches farther than k. Under the best-first rule, only before the first is read.
static ALWAYS_INLINE void search_narrow(Search *search, size_t k) {
  Filter *filter = &search->screen.pattern->filter;
  search->k = search->window.k = k;
  if (filter->k != k)
    filter_aim(filter, k);
}

// The pattern serves this search alone until it is over. It and the text must outlive it.
static ALWAYS_INLINE void search_start(Search *search, Host *host, Pattern *pattern, Text text) {
  screen_start(&search->screen, host, pattern, text);
  search_narrow(search, pattern->k);
  search->choosing = (pattern->options & OPTIONS_BEST_FIRST) != 0;
  zscan_start(&search->bytes, &pattern->forward, text.bytes, text.size);
  search->covered = 0;
  search->window_open = false;
}

// Goes back to the start of the text.
PRIVATE void search_rewind(Search *search);

// The matches in order. False after the last, or on failure.
PRIVATE bool search_next(Search *search, Match *match);

// These two use up a search that has just been started.
PRIVATE size_t search_count(Search *search);
PRIVATE bool search_least_distance(Search *search, size_t *distance);

#endif
