// Makes one segment of several, without their deleted rows.
//
// A large merge is spread over many transactions. Between them its output is a segment that has all
// its rows and the terms up to some point.
#ifndef ZFUNC_MERGE_H
#define ZFUNC_MERGE_H

#include "index/deleted.h"
#include "index/writer.h"

typedef enum { MERGE_ROWS, MERGE_TERMS, MERGE_SIGNATURE, MERGE_DONE } MergePhase;

// Starts zeroed, but for the first two.
typedef struct {
  size_t input_count;
  bool erases_inputs; // as it goes, so that the database can use their pages again
  MergePhase phase;
  SegmentName output;
  uint32_t next_stripe; // of its signature
} Merge;

// Goes on for about so many occurrences. The inputs come oldest first. If two have an id and
// neither has deleted it, the row was too large for one run of a builder, and its parts are joined.
// Rows that the inputs delete after the first call stay in the output.
PRIVATE void merge_advance(Host *host, Destination *destination, const SegmentView *inputs,
                           Merge *merge, uint64_t work);

#endif
