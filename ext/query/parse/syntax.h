// Splits a query into its terms, and reads what quotes, minus signs and operators say of each.
// Nothing is a syntax error.
#ifndef ZFUNC_QUERY_SYNTAX_H
#define ZFUNC_QUERY_SYNTAX_H

#include "query/parse/question.h"
#include "query/source.h"

typedef enum {
  ROLE_OPTIONAL,
  ROLE_REQUIRED,
  ROLE_EXCLUDED,
  ROLE_LIFTING, // signs beside words: it adds to a score, and neither lists a row nor is missed
} TermRole;

// 0 for any, or 1 + the index of the only column.
typedef uint16_t ColumnFilter;

enum { NO_PHRASE = QUERY_PHRASES_MAX };

typedef struct {
  Range bytes; // in the query, without quotes and operators
  TermRole role;
  ColumnFilter column;
  bool is_phrase;
  bool is_start;       // word*
  bool is_alternative; // to the term before it, by OR
  bool may_be_flag;    // -word
  uint8_t phrase;      // its number among the phrases that may be loosened, or NO_PHRASE
} SyntaxTerm;

typedef LIST_OF(SyntaxTerm) SyntaxTerms;

// `loosened` has a bit for each phrase that counts as its words.
PRIVATE void read_syntax(Host *host, Question question, const RowSource *source, uint32_t loosened,
                         SyntaxTerms *terms);

#endif
