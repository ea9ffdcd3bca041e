// Splits what a person typed into terms. Nothing is a syntax error.
#ifndef ZFUNC_TYPED_TERMS_H
#define ZFUNC_TYPED_TERMS_H

#include "base/list.h"
#include "text/utf8.h"

typedef struct {
  Text typed; // without the quotes of a phrase, or the minus
  bool is_phrase;
} TypedTerm;

// Whether a minus before a letter or a quote excludes its term, or is only punctuation.
typedef enum { MINUS_IS_PUNCTUATION, MINUS_EXCLUDES } Minus;

// Whether the minus of -word or -"a phrase" stands at an offset within the query.
PRIVATE bool starts_exclusion(Text query, size_t at);

// The term at an offset within the query, which is empty at white space. Moves `at` past it.
PRIVATE TypedTerm take_typed_term(Text query, size_t *at);

// Whether it folds to something.
PRIVATE bool has_symbols(Host *host, Text text);

// Reads the next term that folds to something, and moves `at` past it.
PRIVATE bool next_term(Host *host, Text query, Minus minus, size_t *at, TypedTerm *term);

// The number of terms, or `most` + 1 if there are more.
PRIVATE size_t count_terms(Host *host, Text query, Minus minus, size_t most);

// Writes a text as one phrase of a query.
PRIVATE void append_as_phrase(Host *host, ByteList *query, Text text);

// Whether a term ends in + or #, in whatever width, and so is found only as a whole word.
PRIVATE bool names_a_language(Text typed);

PRIVATE Text without_white_space(Text text);

#endif
