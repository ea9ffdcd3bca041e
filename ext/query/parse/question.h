// What a search is asked.
#ifndef ZFUNC_QUESTION_H
#define ZFUNC_QUESTION_H

#include "base/text.h"

typedef unsigned SearchOptions;

enum {
  SEARCH_ALL = 1,
  SEARCH_UNRANKED = 2,
  SEARCH_EXACT = 4,
  SEARCH_PREFIXES = 8,
  SEARCH_LITERAL = 16,
  SEARCH_OPERATORS = 32,
};

// So that no query takes long. More terms are an error, and beyond the others it only does less.
enum {
  QUERY_TERMS_MAX = 1000,
  QUERY_WORDS_MAX = 4000,
  QUERY_PHRASES_MAX = 16,
  QUERY_SEQUENCES_MAX = 24, // other words that must stand side by side, as in e-mail
  QUERY_STARTS_MAX = 8,
};

typedef struct {
  Text text;
  SearchOptions options;
  const bool *columns; // whether each is searched, or NULL for all
} Question;

#endif
