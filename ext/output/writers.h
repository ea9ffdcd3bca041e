// The string results, as writers for output_build.
#ifndef ZFUNC_WRITERS_H
#define ZFUNC_WRITERS_H

#include "match/matcher.h"
#include "output/output.h"

// The text between two offsets, with its matches marked and an ellipsis where it is cut.
typedef struct {
  Matcher *matcher;
  Text open;
  Text close;
  size_t from;
  size_t to;
} MarkupJob;

PRIVATE void write_markup(Output *output, const void *markup_job);

// Sets `from` and `to` to the best match and its context. False if there is no match.
PRIVATE bool frame_snippet(MarkupJob *job, uint64_t context);

typedef struct {
  Text text;
  Options options;
} FoldJob;

PRIVATE void write_folded(Output *output, const void *fold_job);

// A match that goes round the end of a ring.
typedef struct {
  Text ring;
  Match match;
} RingJob;

PRIVATE void write_ring_match(Output *output, const void *ring_job);

#endif
