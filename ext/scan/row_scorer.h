// Scores rows for one query, by the rule in score.h.
#ifndef ZFUNC_ROW_SCORER_H
#define ZFUNC_ROW_SCORER_H

#include "scan/scanner.h"

// What a row has shown of one term.
typedef struct {
  double best;    // its share of the score
  double closest; // to the term before it
  bool has_good_find;
  // In the current text:
  double quality; // of `find`, or 0 if it has none
  Find find;      // the best
  Find latest;
  double run; // the qualities of `latest` and of the terms that stand right before it, in order
} TermTally;

typedef struct {
  Scanner *scanner;
  uint8_t order[TERMS_MAX]; // the terms that most rows lack come first
  uint8_t matched;          // a bit for each of the last eight rows
  // A query names zsearch in WHERE and again in ORDER BY, so the last row that matched is kept.
  Buffer last_row;
  size_t last_row_size;
  double last_score;
  double best_run; // in the current row
  TermTally tallies[];
} RowScorer;

// As query_new.
PRIVATE RowScorer *row_scorer_new(Host *host, Text typed);
PRIVATE void row_scorer_free(RowScorer *scorer);
PRIVATE void row_scorer_forget_row(RowScorer *scorer);

// 0 unless each term is found in one of the texts.
PRIVATE double row_scorer_score(RowScorer *scorer, const Text *texts, size_t count);

#endif
