// The scoring rule of zsearch, whole. docs/relevance.md has how the weights were chosen.
//
//   score = the mean over the terms of: the quality of its best find * the weight of that text
//         + CLOSENESS * the mean over neighbouring terms of their best closeness
//         + RUN * the best run of terms
//         + COVERAGE * the best coverage of one text * its weight squared
//         + BREVITY * the row's brevity
#ifndef ZFUNC_SCORE_H
#define ZFUNC_SCORE_H

#include "scan/find.h"

// A word that was typed in full is meant most often, and one that is begun next. The inside of a
// word and a misspelling are both guesses, and each typo makes many more words fit.
static inline double find_quality(const Find *find) {
  static const double OF_KIND[] = {
      [FIND_WHOLE] = 1.0,  [FIND_JOINED] = 0.9,    [FIND_START] = 0.75,
      [FIND_INSIDE] = 0.4, [FIND_MISSPELT] = 0.63, [FIND_MISSPELT_START] = 0.58};
  const double initial = find->wrong_initial ? 0.97 : 1; // people seldom miss the first letter
  // Neither takes the start of a word down to a misspelling.
  const double form = (find->in_part ? 0.88 : 1) * (find->inexact ? 0.95 : 1);
  return OF_KIND[find->kind] * (find->typos > 1 ? 0.6 : 1) * initial * form;
}

// Other accents or punctuation decide between equal finds, and never between kinds.
static const double NOT_AS_TYPED = 0.93;

// The first text is mostly a title. Later ones count less, but not much, or a title that has one of
// the words by chance would beat a body that has them all together.
static inline double column_weight(size_t column) {
  return 0.7 + 0.3 / (1 + (double)column);
}

// People type words that they remember together. `gap` is the letters between two finds.
static const double CLOSENESS = 0.3;
static inline double closeness(uint64_t gap, bool in_order) {
  return (in_order ? 1 : 0.45) / (1 + (double)gap / 3);
}

// Words that stand just as they were typed are a quotation, in whichever text. `found` is the mean
// quality of the terms, with 0 for those outside the run.
static const double RUN = 0.35;
static inline double run_share(double found) {
  return found * found;
}

// A text that is little more than the query is what the query names. `found` is the mean quality
// of the terms in it, and `rest` its characters outside their words. The `untyped` ends of those
// words count just enough to put the shorter completion first.
static const double COVERAGE = 0.85;
static const double JUST_THE_QUERY = 1.05; // down to an & that is no term
static inline double coverage(double found, size_t rest, size_t untyped) {
  return found * found / (1 + (double)rest / 2 + (double)untyped / 60);
}

// A long row holds any words by chance.
static const double BREVITY = 0.1;
static inline double brevity(uint64_t characters) {
  return 1 / (1 + (double)characters / 500);
}

#endif
