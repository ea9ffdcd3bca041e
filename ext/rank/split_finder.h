// Tells where a row has a word split into several, such as note book for notebook.
#ifndef ZFUNC_SPLIT_FINDER_H
#define ZFUNC_SPLIT_FINDER_H

#include "rank/plan.h"

typedef struct SplitFinder SplitFinder;

// For a sense of the plan that is a split. NULL on failure.
PRIVATE SplitFinder *split_finder_new(Host *host, const Plan *plan, const Sense *sense);

// Takes NULL.
PRIVATE void split_finder_free(SplitFinder *finder);

// The first column that has it, or SIZE_MAX.
PRIVATE size_t split_finder_column(SplitFinder *finder, const Text *columns, size_t count);

#endif
