// Expands a word to the places where a row has it as several: note book for notebook.
#ifndef ZFUNC_SPLITS_H
#define ZFUNC_SPLITS_H

#include "query/expand/term_search.h"

// A word that the table has is split only in two. `budget` is how many postings the rarest pieces
// of the query's splits may still have, and what is used is taken from it.
PRIVATE void find_splits(ExpandedQuery *query, TermSearch *search, Text word, bool is_in_table,
                         uint64_t *budget);

#endif
