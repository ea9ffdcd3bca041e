// The wordings of a request's clauses.
#ifndef ZFUNC_WORDINGS_H
#define ZFUNC_WORDINGS_H

#include "rank/request.h"

// The word as it was typed, and in its other spellings.
PRIVATE void add_wordings(Host *host, Request *request, uint32_t clause, const Word *word,
                          bool whole_only);

// A word that the clause is a part of.
PRIVATE void add_joined_wording(Host *host, Request *request, uint32_t clause, Text word,
                                WordTag tag);

// Adds the words that it makes with the one or two before it.
PRIVATE void join_with_previous(Host *host, Request *request, uint32_t clause);

// Lets all that ends with the query's last word go on.
PRIVATE void leave_unfinished(Host *host, Request *request, uint32_t last_clause);

#endif
