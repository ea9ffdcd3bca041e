// A sliding window of folded text that knows, for each start, how near a match there can be.
//
// Symbols are numbered from the first one ever read, and the window holds those from `base` on.
// Its size depends on the pattern and on k, and never on the text.
#ifndef ZFUNC_WINDOW_H
#define ZFUNC_WINDOW_H

#include "match/bounds.h"
#include "prefilter/distance_table.h"
#include "text/words.h"

// A match, in the window's numbering.
typedef struct {
  size_t start;
  size_t end;
  size_t distance;
} WindowMatch;

// Distances that the prefilter has measured already.
typedef struct {
  const NearStarts *near; // NULL if there are none
  size_t shift;           // from the window's numbering to the block's, modulo SIZE_MAX + 1
  size_t starts;          // in the block's numbering
} KnownDistances;

typedef struct {
  Reader reader;
  Pattern *pattern;
  size_t k;
  size_t base;
  size_t cursor;   // starts before it are done with, and may be dropped
  size_t measured; // starts before it have their `nearest`
  size_t end;      // of the symbols
  size_t chunk;    // how many starts to measure next
  size_t lap;      // the symbols of a ring, once the window has held them all
  bool drained;    // the text has ended
  WordState word;  // after the last symbol
  KnownDistances known;

  size_t capacity;
  Symbol *symbols;
  uint64_t *offsets; // of each symbol's character
  // No match that starts here is nearer; above k, any such number. Only under edits can the nearest
  // be farther, as it may have to end elsewhere.
  uint32_t *nearest;
  uint8_t *bounds; // of each symbol, if the pattern is bounded
  Buffer scratch;
} Window;

// The most symbols that a match at this distance can have.
static inline size_t window_reach(const Window *window, size_t distance) {
  return window->pattern->length + (pattern_edits(window->pattern) ? distance : 0);
}

static inline Symbol *window_symbols(const Window *window, size_t start) {
  return &window->symbols[start - window->base];
}

static inline uint64_t window_offset(const Window *window, size_t start) {
  return window->offsets[start - window->base];
}

static inline uint32_t *window_nearest(const Window *window, size_t start) {
  return &window->nearest[start - window->base];
}

// Whether a bounded pattern's match may end before this symbol, or at the end of the text.
static inline bool window_may_end(const Window *window, size_t end) {
  const uint8_t *bounds = &window->bounds[end - window->base];
  return !(bounds[-1] & NO_END_AFTER) && (end == window->end || !(bounds[0] & NO_END_BEFORE));
}

// Forgets the window's symbols, once `reader` and `word` have been set to another place.
static inline void window_move(Window *window) {
  window->base = window->cursor = window->measured = window->end;
  window->chunk = window->lap = 0;
  window->drained = false;
}

// Measures more starts. False if the text has no more, or on failure.
PRIVATE bool window_extend(Window *window);

PRIVATE void window_free(Window *window);

#endif
