// Parses a question, and finds the terms that its clauses stand for in one snapshot.
#ifndef ZFUNC_EXPANDER_H
#define ZFUNC_EXPANDER_H

#include "query/expand/expansion.h"
#include "query/parse/synonyms.h"

// For a query that is zeroed, but for its lexicon's first four fields and its bitmap. The synonyms
// may be NULL. Free it after a failure too.
PRIVATE void expand_question(ExpandedQuery *query, Question question, const Synonyms *synonyms);

PRIVATE void expanded_query_free(ExpandedQuery *query);

#endif
