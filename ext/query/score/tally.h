// What a row has of a query, clause by clause, and the score that comes of it.
//
// The score rises with each number of a tally. So a tally of what a row may have at most gives a
// bound on its score, by the same code.
#ifndef ZFUNC_TALLY_H
#define ZFUNC_TALLY_H

#include "query/expand/expansion.h"
#include "query/score/formula.h"

enum { TALLY_LANES = 8 };

// A fit is a term's weight as a share of its clause's greatest.
typedef union {
  struct {
    float base;
    float weight;
    float clauses;
    float words;
    float coverage; // their fits
    // In the first column:
    float title_words;
    float title_coverage;
    float title_as_typed; // and the signs
  };
  float lanes[TALLY_LANES];
} Tally;

static ALWAYS_INLINE void tally_add(Tally *restrict sum, const Tally *restrict more) {
  for (size_t i = 0; i < TALLY_LANES; i++)
    sum->lanes[i] += more->lanes[i];
}

static ALWAYS_INLINE void tally_raise(Tally *restrict most, const Tally *restrict other) {
  for (size_t i = 0; i < TALLY_LANES; i++)
    most->lanes[i] = most->lanes[i] > other->lanes[i] ? most->lanes[i] : other->lanes[i];
}

static ALWAYS_INLINE Tally outside_title(Tally tally) {
  tally.title_words = tally.title_coverage = tally.title_as_typed = 0;
  return tally;
}

// What the scores of one search have in common.
typedef struct {
  float per_usual_word;
  float per_usual_title_word;
  float title_share;
  float title_weight; // of a find in the first column, where the weightiest other has 1
  float words;
  float as_typed; // what title_as_typed is for a first column that is just the query
  float length;   // of such a column
  bool has_neighbours;
  bool may_quote;
  bool is_unfinished;
  double title_emphasis;
  double per_word;
  double per_weight;
  double per_boost; // 0 without a boost
  double title_score;
} Scoring;

PRIVATE Scoring scoring_of(const ExpandedQuery *query);

// For a row that has the term in its first column, but for the base.
PRIVATE Tally tally_of_expansion(const ExpandedQuery *query, size_t clause,
                                 const Expansion *expansion);

// What is known of a row beside its tally. For a bound, the least length and the greatest boost.
typedef struct {
  float title_length;
  double boost; // from 0 to 1
} RowFacts;

static ALWAYS_INLINE double score_of(const Scoring *scoring, const Tally *tally, RowFacts row,
                                     Proximity proximity) {
  const double filled =
      tally->title_words < row.title_length ? tally->title_words / row.title_length : 1;
  const double title = tally->title_coverage * scoring->per_word * scoring->title_share;
  const double bonus = FOR_COVERAGE * to_the_sixth(tally->coverage * scoring->per_word) +
                       title * (FOR_TITLE * filled * filled + FOR_OPENING * proximity.opening +
                                scoring->title_emphasis) +
                       FOR_PASSAGE * proximity.passage + FOR_ADJACENT * proximity.adjacent +
                       FOR_QUOTED * to_the_sixth(proximity.quoted);
  const double score = tally->base * (1 + bonus) + (proximity.is_title ? scoring->title_score : 0);
  const double share = tally->weight * scoring->per_weight;
  return score * (1 + FOR_BOOST * row.boost * share * share * share * share);
}

// If the words stood as well as they could. `is_least` if the title may be longer than is said.
static ALWAYS_INLINE Proximity best_proximity(const Scoring *scoring, const Tally *tally,
                                              float title_length, bool is_least) {
  return (Proximity){
      .passage = (float)(tally->weight * scoring->per_weight),
      .adjacent = scoring->has_neighbours && tally->words > 1 ? 1 : 0,
      .quoted = scoring->may_quote && tally->words >= QUOTED_WORDS_MIN
                    ? (float)(tally->coverage * scoring->per_word)
                    : 0,
      .opening = scoring->is_unfinished && tally->title_words >= scoring->words ? 1 : 0,
      .is_title = tally->title_as_typed >= scoring->as_typed && title_length <= scoring->length &&
                  (is_least || title_length >= scoring->length)};
}

// With room for the rounding of sums that were added up in another order.
static ALWAYS_INLINE double bound_of(const Scoring *scoring, const Tally *tally, RowFacts row,
                                     bool is_least) {
  return 1.001 *
         score_of(scoring, tally, row, best_proximity(scoring, tally, row.title_length, is_least));
}

// The most that `saturated` is for a posting within these impacts, in the first column or not.
PRIVATE float most_saturated(const Scoring *scoring, Impacts impacts, bool in_title);

#endif
