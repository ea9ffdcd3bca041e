// A sliding window of folded text that knows, for each start, how near a match there can be.
//
// Symbols are numbered from the first one ever read, and the window holds those from `base` on.
// Its size depends on the pattern and on k, and never on the text.
#ifndef ZFUNC_WINDOW_H
#define ZFUNC_WINDOW_H

#include "match/pattern.h"
#include "text/reader.h"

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

  size_t capacity;
  Symbol *symbols;
  uint64_t *offsets; // of each symbol's character
  uint32_t *nearest; // the least distance of a match that starts here; above k, any such number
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

// Forgets the window's symbols, and will read on from `reader`.
PRIVATE void window_move(Window *window, const Reader *reader);

// Measures more starts. False if the text has no more, or on failure.
PRIVATE bool window_extend(Window *window);

PRIVATE void window_free(Window *window);

#endif
