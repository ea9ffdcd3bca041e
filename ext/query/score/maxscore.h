// Finds the best rows of a query without scoring most of the others, by block-max MaxScore.
//
// The lists whose bounds together stay below the collector's threshold need not lead: a row that
// has only those cannot be collected. The others lead in passes, the shortest first, since rare
// terms raise the threshold soonest. A chunk of a leading list is passed over if its impacts are
// too low.
#ifndef ZFUNC_MAXSCORE_H
#define ZFUNC_MAXSCORE_H

#include "query/score/scorer.h"

// `required` is NULL, or has for each segment the only docids that may be collected.
PRIVATE void collect_best(ExpandedQuery *query, SearchMemory *memory, const DocidList *required,
                          Collector *collector);

#endif
