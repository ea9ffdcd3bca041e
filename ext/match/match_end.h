// Under edits: where the best match from a start ends.
#ifndef ZFUNC_MATCH_END_H
#define ZFUNC_MATCH_END_H

#include "match/window.h"

// The longest substring that counts, from a start up to `limit`, at the start's `nearest`. If there
// is none, only the distance means anything: a higher one that the start cannot beat. Unless the
// pattern is bounded, no start within reach may be nearer.
PRIVATE WindowMatch longest_match_from(Window *window, size_t start, size_t limit);

// Whether there is surely such a substring.
static inline bool match_is_certain(const Window *window, size_t start) {
  return !pattern_is_bounded(window->pattern) && !is_separator(*window_symbols(window, start));
}

#endif
