// Expands a word that few rows have to the terms that may have been meant.
#ifndef ZFUNC_TYPOS_H
#define ZFUNC_TYPOS_H

#include "query/expand/term_search.h"

// For the search's lookup, which `typed_rows` rows have as it is. If there are any, a term must be
// about a hundred times as common. Returns the likeliest one, if it is worth suggesting, or
// NO_TERM.
PRIVATE uint32_t find_corrections(TermSearch *search, Text word, uint64_t typed_rows);

// Up to how many rows may have a word that is taken for a mistake.
PRIVATE uint64_t most_rows_of_typo(const Snapshot *snapshot, Text word);

#endif
