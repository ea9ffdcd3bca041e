// Finds where some words stand side by side, and makes a term of that: a phrase, the pieces of
// e-mail or of 10.1.4.12, a word with its signs. From then on it is searched like any other.
#ifndef ZFUNC_SEQUENCES_H
#define ZFUNC_SEQUENCES_H

#include "query/expand/expansion.h"

// Each slot is filled by any term that satisfies it. One that is joined may fill its neighbours
// too. NO_TERM if no row has them, or on failure.
PRIVATE uint32_t add_sequence_term(ExpandedQuery *query, const ExpansionSpan *slots, size_t count);

// Sorts those from `first` on by their start, and otherwise keeps their order.
PRIVATE void sort_occurrences(Host *host, Occurrences *occurrences, size_t first);

#endif
