// Makes a segment of rows. What outgrows the budget is written out as runs, which are joined at the
// end, so memory depends on neither the number of rows nor their size.
#ifndef ZFUNC_BUILDER_H
#define ZFUNC_BUILDER_H

#include "index/writer.h"

typedef struct Builder Builder;

// NULL on failure.
PRIVATE Builder *builder_new(Host *host, Workshop *workshop);

// Ids must rise. A row that has gone has no columns.
PRIVATE void builder_add_row(Builder *builder, int64_t id, const Text *columns, size_t count);

// Frees the builder, also after a failure.
PRIVATE SegmentName builder_finish(Builder *builder);

#endif
