// Makes one segment of several.
#ifndef ZFUNC_MERGE_H
#define ZFUNC_MERGE_H

#include "index/writer.h"

// For a builder's runs, whose ids rise from one to the next. Erases them as it goes, so that the
// database can use their pages again.
PRIVATE SegmentName join_runs(Host *host, Workshop *workshop, const SegmentName *runs,
                              size_t count);

// For the top of a stack, lowest first. `is_bottom` if no segment lies under them, so that nothing
// need be said of rows that have gone.
PRIVATE SegmentName merge_segments(Host *host, Workshop *workshop, const SegmentName *segments,
                                   size_t count, bool is_bottom);

#endif
