// What a person typed into a search box, as terms.
#ifndef ZFUNC_QUERY_H
#define ZFUNC_QUERY_H

#include "analysis/numbers.h"
#include "analysis/typed_terms.h"
#include "analysis/variants.h"
#include "analysis/word_rules.h"

enum { TERMS_MAX = 100 };

typedef struct {
  Text typed;    // without the quotes of a phrase
  Range letters; // within `typed`, which may have punctuation before and after
  const Symbol *symbols;
  const Joint *joints;  // before each symbol, the first too
  const Leeway *leeway; // at each symbol
  size_t length;
  unsigned typos;     // the most that it is found with
  bool whole_only;    // a phrase, or the likes of C++
  bool found_inside;  // of a word
  bool unfinished;    // found as the misspelt start of a word
  bool half_typed;    // ends in the first consonant of a Korean syllable
  bool composing;     // is the last, and ends in a Korean syllable that more keys may change
  bool has_spellings; // a letter that may be spelt out, or one that is
  Variants variants;
  Pattern exact;
  Pattern misspelt; // only with typos
} Term;

typedef struct {
  Text typed; // without white space at its ends
  size_t count;
  size_t longest;       // the most symbols that the pattern of a term or a variant can match
  size_t variant_count; // of all terms
  Symbol *symbols;
  Joint *joints;
  Leeway *leeway;
  Term terms[];
} Query;

// `typed` has no more than TERMS_MAX terms, and must outlive the query. NULL on failure.
PRIVATE Query *query_new(Host *host, Text typed);
PRIVATE void query_free(Query *query);

#endif
