// Measures of a row what the index does not know: where its words stand.
#ifndef ZFUNC_CLOSENESS_H
#define ZFUNC_CLOSENESS_H

#include "rank/reading.h"

// `scratch` is reused from row to row.
PRIVATE Closeness closeness_of_row(Host *host, const Plan *plan, const Text *columns, size_t count,
                                   Buffer *scratch);

// The most that a row can have if it has so many of the needed clauses, and `their_most` is the sum
// for all that it has.
PRIVATE Closeness closeness_at_most(const Plan *plan, size_t clauses_found, uint32_t their_most);

#endif
