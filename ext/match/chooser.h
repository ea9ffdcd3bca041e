// The best-first rule, as a stream: which of the window's overlapping matches become rows.
//
// The rule takes matches by lowest distance, then leftmost, then longest. Rather than sort them,
// we walk right from the first open start, on to any better start within its reach, and so on.
// Nothing can beat the start where that walk ends, so it is decided, and the walk begins again.
#ifndef ZFUNC_CHOOSER_H
#define ZFUNC_CHOOSER_H

#include "match/window.h"

typedef struct {
  // Rows that wait for the starts before them. Each is farther from the pattern than the one
  // under it and lies left of it, so there are at most k + 1.
  Buffer waiting;
  size_t waiting_count;
  size_t covered;        // the end of the last row given out
  bool first_start_only; // nothing else of the rows will be asked for
} Chooser;

// The next row among the measured starts. False when they are used up, or on failure.
PRIVATE bool chooser_next(Chooser *chooser, Window *window, WindowMatch *row);

#endif
