// In which order the scorer takes a plan's clauses.
#ifndef ZFUNC_CLAUSE_ORDER_H
#define ZFUNC_CLAUSE_ORDER_H

#include "rank/plan.h"

// Appends the clauses, as values: phrases first, and then the terms by their best yield. A term's
// clauses stay together. Returns the number of terms.
PRIVATE size_t order_clauses(Host *host, const Plan *plan, KeyedList *order);

#endif
