// Distances under substitutions, for a run of starts.
#ifndef ZFUNC_MISMATCHES_H
#define ZFUNC_MISMATCHES_H

#include "match/pattern.h"

// For each of the first `starts` symbols of the text, writes the distance of the pattern there, or
// some number above k if it is farther or does not fit. Linear up to k = 1, except under iupac.
PRIVATE void count_mismatches(Host *host, Pattern *pattern, size_t k, const Symbol *text,
                              size_t length, size_t starts, uint32_t *distances, Buffer *scratch);

#endif
