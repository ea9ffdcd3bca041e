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

// The pattern serves this search alone until it is over. It and the text must outlive it.
PRIVATE void search_start(Search *search, Host *host, Pattern *pattern, Text text);

// Goes back to the start of the text.
PRIVATE void search_rewind(Search *search);

// Leaves out the matches farther than k. Only before the first match is read.
PRIVATE void search_narrow(Search *search, size_t k);

// The matches in order. False after the last, or on failure.
PRIVATE bool search_next(Search *search, Match *match);

// These two use up a search that has just been started.
PRIVATE uint64_t search_count(Search *search);
PRIVATE bool search_least_distance(Search *search, size_t *distance);

#endif
