// The terms of the table that each clause of a query stands for, and what each weighs.
#ifndef ZFUNC_EXPANSION_H
#define ZFUNC_EXPANSION_H

#include "query/expand/lexicon.h"

// Those up to RELATION_TYPO take up their word, so that it cannot satisfy another clause too.
typedef enum {
  RELATION_NONE,
  RELATION_SAME,
  RELATION_START,
  RELATION_INFLECTED, // this and the next by the rules of English
  RELATION_DERIVED,
  RELATION_FORM,
  RELATION_TYPO,
  RELATION_COMPOUND,
  RELATION_SEQUENCE,
  RELATION_SYNONYM,
  RELATION_RELATIVE, // this and the next never satisfy a clause
  RELATION_PIECE,
} Relation;

typedef struct {
  uint32_t term; // in the lexicon
  float likeness;
  float weight;
  uint8_t relation;
  uint8_t typos;
  bool satisfies;   // a row with this term has the clause. Otherwise it is only listed for it
  bool is_joined;   // it stands for the neighbouring words too
  bool is_as_typed; // apart from case and accents
} Expansion;

typedef LIST_OF(Expansion) Expansions;

typedef struct {
  const Expansion *at;
  size_t count;
} ExpansionSpan;

typedef struct {
  bool is_expanded;
  Range expansions;
  float most;          // the greatest weight
  uint64_t rows;       // that have its commonest term
  uint32_t correction; // the term that was probably meant, or NO_TERM
} ExpandedClause;

typedef struct {
  ParsedQuery parsed;
  Lexicon lexicon;
  Expansions expansions;
  ExpandedClause *clauses; // one for each of the parsed query's
  DocBitmap *bitmap;       // for anyone's use
} ExpandedQuery;

static inline ExpansionSpan expansions_of(const ExpandedQuery *query, size_t clause) {
  const Range range = query->clauses[clause].expansions;
  return range.to ? (ExpansionSpan){query->expansions.at + range.from, range.to - range.from}
                  : (ExpansionSpan){NULL, 0};
}

#endif
