// Turns what a person typed into terms and clauses.
#ifndef ZFUNC_PARSER_H
#define ZFUNC_PARSER_H

#include "query/parse/parsed_query.h"
#include "query/parse/synonyms.h"

// Fills a zeroed query, whose question must outlive it. The synonyms may be NULL, and `loosened` is
// as for read_syntax.
PRIVATE void parse_query(Host *host, ParsedQuery *query, Question question, const RowSource *source,
                         const Synonyms *synonyms, uint32_t loosened);

// Leaves it zeroed.
PRIVATE void parsed_query_free(ParsedQuery *query);

#endif
