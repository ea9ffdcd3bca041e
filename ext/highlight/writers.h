// The string results that have no markers, as writers for output_build.
#ifndef ZFUNC_WRITERS_H
#define ZFUNC_WRITERS_H

#include "highlight/output.h"
#include "match/matcher.h"
#include "text/encodings.h"

typedef struct {
  Text text;
  Options options;
} TextJob;

PRIVATE void write_folded(Output *output, const void *text_job);
PRIVATE void write_reverse_complement(Output *output, const void *text_job);

typedef struct {
  Text bytes;
  Encoding encoding;
} DecodeJob;

PRIVATE void write_decoded(Output *output, const void *decode_job);

// A match that goes round the end of a ring.
typedef struct {
  Text ring;
  Match match;
} RingJob;

PRIVATE void write_ring_match(Output *output, const void *ring_job);

#endif
