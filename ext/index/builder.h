// Makes a segment of rows. What outgrows the budget is written out as runs, which are merged at the
// end, so memory hardly depends on the number of rows, and not on their size.
#ifndef ZFUNC_BUILDER_H
#define ZFUNC_BUILDER_H

#include "index/writer.h"

typedef struct Builder Builder;

// NULL on failure.
PRIVATE Builder *builder_new(Host *host, Destination *destination);

// Ids must rise.
PRIVATE void builder_add_row(Builder *builder, const Row *row);

// Frees the builder, also after a failure, when it gives NULL. The caller holds the segment.
PRIVATE Segment *builder_finish(Builder *builder);

#endif
