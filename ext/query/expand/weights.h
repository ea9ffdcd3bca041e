// Gives each expansion its weight, from its likeness and the document frequencies of its clause.
#ifndef ZFUNC_WEIGHTS_H
#define ZFUNC_WEIGHTS_H

#include "query/expand/expansion.h"

// Also settles which clause a term satisfies where it could several.
PRIVATE void weigh_expansions(ExpandedQuery *query);

#endif
