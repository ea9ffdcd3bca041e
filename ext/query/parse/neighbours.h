// Adds the lookups that stand for several typed words at once: notebook for note book, the whole of
// a telephone number, a synonym.
#ifndef ZFUNC_NEIGHBOURS_H
#define ZFUNC_NEIGHBOURS_H

#include "query/parse/clauses.h"
#include "query/parse/synonyms.h"

// The word at one position of the query.
typedef struct {
  uint32_t clause; // or NO_MORE for an operator
  uint32_t token;
  uint32_t group; // words join only within one: a phrase, a minus, or the terms between those
  Ways ways;
} TypedWord;

typedef struct {
  Host *host;
  ParsedQuery *query;
  QueryTokens tokens;
  LIST_OF(TypedWord) words;
} TypedWords;

PRIVATE void join_neighbours(const TypedWords *typed);
PRIVATE void add_synonyms(const TypedWords *typed, const Synonyms *synonyms);

#endif
