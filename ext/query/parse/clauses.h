// Adds clauses to a query, each with the texts under which it is looked up.
//
// Those that give a clause's number give NO_MORE on failure, and all accept that for a number.
#ifndef ZFUNC_CLAUSES_H
#define ZFUNC_CLAUSES_H

#include "query/parse/parsed_query.h"

// A token whose text is kept.
typedef struct {
  TokenKind kind;
  uint32_t term; // in ParsedQuery.texts
  Range bytes;   // in the query. Empty for a token from elsewhere
  Range positions;
} QueryToken;

typedef LIST_OF(QueryToken) QueryTokens;

// Appends the tokens of the first QUERY_WORDS_MAX words, by where they start, the smallest first.
PRIVATE void read_query_tokens(Host *host, ParsedQuery *query, Text text, QueryTokens *tokens);

// All the ways in which a token of this kind and text can be found, but for being a start.
PRIVATE Ways ways_of_token(const ParsedQuery *query, const QueryToken *token);

// These two find the clause if it is there already.
PRIVATE uint32_t add_token_clause(Host *host, ParsedQuery *query, const QueryToken *token,
                                  Ways ways, ColumnFilter column);
PRIVATE uint32_t add_sequence_clause(Host *host, ParsedQuery *query, ClauseKind kind,
                                     const uint32_t *slots, size_t count);

// A text that stands for this clause's word together with its neighbours.
PRIVATE void add_joined_lookup(Host *host, ParsedQuery *query, uint32_t clause, Text text, Tag tag,
                               Ways ways);

PRIVATE void add_synonym_lookup(Host *host, ParsedQuery *query, uint32_t clause, uint32_t synonym);

#endif
