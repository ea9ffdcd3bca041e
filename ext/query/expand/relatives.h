// Expands one lookup to the terms that are spelt like it: itself, its completions, its forms, and
// the compounds that contain it.
#ifndef ZFUNC_RELATIVES_H
#define ZFUNC_RELATIVES_H

#include "query/expand/term_search.h"

// Makes it the search's lookup.
PRIVATE void find_relatives(TermSearch *search, const ParsedQuery *query, const Lookup *lookup);

// The words that the search's lookup starts or ends with, which list a row but do not satisfy it.
PRIVATE void find_pieces(TermSearch *search, Text word);

// Takes each term that it is offered as the same.
PRIVATE Expansion relate_as_same(void *unused, Text text);

#endif
