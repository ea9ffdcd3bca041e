// The ways in which a typed word may stand in a row as several: notebook as note book.
#ifndef ZFUNC_SPLITS_H
#define ZFUNC_SPLITS_H

#include "rank/plan.h"

// Only a row's text tells whether the pieces stand together. If the rows that have them by chance
// have more words than this, or a tenth of it for a word that is there, the splits are late.
enum { SPLIT_READING_MAX = 20000 };

// Outside quotes, a word that `is_there` is cut only once, and not before its last letter, which is
// mostly an ending.
PRIVATE void plan_splits(Host *host, Plan *plan, uint32_t clause, const Stack *stack,
                         bool is_there);

#endif
