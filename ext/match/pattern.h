// A compiled pattern. Compiling reads only its head and allocates nothing, so a new pattern on
// every row is cheap. The tables for the rest are built when a search first needs them.
#ifndef ZFUNC_PATTERN_H
#define ZFUNC_PATTERN_H

#include "match/myers.h"
#include "prefilter/prefilter.h"
#include "z/zscan.h"

// How a search confirms the starts that pass the prefilter.
typedef enum {
  ROUTE_NOWHERE, // the pattern is empty
  ROUTE_BYTES,   // exact and unfolded: the Z scan of the bytes where they lie
  ROUTE_HEAD,    // substitutions in a pattern that is all head: compare it
  ROUTE_WINDOW,  // all else: decode the text into a window
} Route;

typedef struct {
  Text source;
  Options options; // without those that can have no effect
  Route route;
  bool needs_no_confirming; // the starts that pass the prefilter are the rows
  size_t k;                 // no more than the length, once that is known
  Prefilter prefilter;
  size_t head_length; // 0 on ROUTE_BYTES
  Symbol head[HEAD_MAX];

  // The tables. On ROUTE_BYTES there is only `forward`, over the source.
  Symbol *symbols; // folded, and followed by their reverse unless there is `myers`
  size_t length;
  ZPattern forward;
  ZPattern backward;
  Myers *myers;
} Pattern;

// `pattern` is zeroed or compiled, and `source` must outlive it. Fails only if interrupted.
PRIVATE void pattern_compile(Host *host, Pattern *pattern, Text source, uint64_t k,
                             Options options);

// Builds the tables of ROUTE_WINDOW if they are not there.
PRIVATE bool pattern_build_tables(Host *host, Pattern *pattern);

PRIVATE void pattern_free(Pattern *pattern);

static inline bool pattern_edits(const Pattern *pattern) {
  return (pattern->options & OPTIONS_EDITING) != 0;
}

static inline bool pattern_is_bounded(const Pattern *pattern) {
  return (pattern->options & OPTIONS_BOUNDED) != 0;
}

#endif
