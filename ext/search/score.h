// The scoring rule of zsearch, whole. docs/relevance.md has how the weights were chosen.
//
//   score = the mean over the terms of       quality of its best find * weight of that text
//         + CLOSENESS * the mean over neighbouring terms of their best closeness
//         + COVERAGE * the best coverage of one text
//         + BREVITY / (1 + characters in the row / 500)
#ifndef ZFUNC_SCORE_H
#define ZFUNC_SCORE_H

#include "search/find.h"

// A word that was typed in full is meant most often, and one that is begun next. The inside of a
// word and a misspelling are both guesses, and each typo makes many more words fit.
static inline double find_quality(const Find *find) {
  static const double OF_KIND[] = {
      [FIND_WHOLE] = 1.0,  [FIND_JOINED] = 0.85,  [FIND_START] = 0.75,
      [FIND_INSIDE] = 0.4, [FIND_MISSPELT] = 0.6, [FIND_MISSPELT_START] = 0.5};
  const double initial = find->wrong_initial ? 0.85 : 1; // people seldom miss the first letter
  return OF_KIND[find->kind] * (find->typos > 1 ? 0.6 : 1) * initial;
}

// Other accents or punctuation decide between equal finds, and never between kinds.
static const double NOT_AS_TYPED = 0.93;

// The first text is mostly a title. Later ones count less and less, but never below half.
static inline double column_weight(size_t column) {
  return 0.5 + 0.5 / (1 + 2 * (double)column);
}

// People type words that they remember together. `gap` is the letters between two finds.
static const double CLOSENESS = 0.5;
static inline double closeness(uint64_t gap, bool in_order) {
  return (in_order ? 1 : 0.6) / (1 + (double)gap / 6);
}

// A text that is little more than the query is what the query names. `found` is the mean quality
// of the terms in it, and `rest` its characters outside their words.
static const double COVERAGE = 0.6;
static inline double coverage(double found, size_t rest) {
  return found * found / (1 + (double)rest / 4);
}

// A long row holds any words by chance.
static const double BREVITY = 0.05;
static inline double brevity(uint64_t characters) {
  return 1 / (1 + (double)characters / 500);
}

#endif
