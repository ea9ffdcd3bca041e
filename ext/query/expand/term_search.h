// Walks the term dictionaries for the terms that may be wanted, and gathers those that are.
#ifndef ZFUNC_TERM_SEARCH_H
#define ZFUNC_TERM_SEARCH_H

#include "match/pattern.h"
#include "prefilter/candidates.h"
#include "query/expand/expansion.h"

// Judges a term by its text alone, as most are turned down. The relation is RELATION_NONE for
// those.
typedef Expansion TermJudge(void *judge, Text text);

// Starts zeroed, but for the first two.
typedef struct {
  Lexicon *lexicon;
  Expansions *found;
  size_t first_found; // of the clause. A term that it finds twice keeps the likelier expansion
  ColumnFilter column;
  const Lookup *lookup;
  Tag typed_tag;
  TermJudge *relate;
  void *judge;
  Range sizes; // of the terms that are worth judging, or empty for any
  size_t segment;
  TermCursor cursor;
  Pattern pattern;
  bool is_compiled; // for the part that is sought
  Candidates candidates;
} TermSearch;

PRIVATE void term_search_free(TermSearch *search);

PRIVATE void add_expansion(TermSearch *search, Expansion expansion);

// Each of these offers the judge some terms of all segments.

PRIVATE void offer_equal(TermSearch *search, Text text);
PRIVATE void offer_starting(TermSearch *search, Text start);

// At least those that have the part after their start, or at their end.
PRIVATE void offer_containing(TermSearch *search, Text part, bool at_end);

// Those that are within so many typos of a word of two letters or more, or whose start is. Of two
// typos, some are missed where the first is among the first three letters.
PRIVATE void offer_near(TermSearch *search, Text word, unsigned typos, bool as_start);

#endif
