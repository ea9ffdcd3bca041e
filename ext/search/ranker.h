// Scores rows for one query, by the rule in score.h.
#ifndef ZFUNC_RANKER_H
#define ZFUNC_RANKER_H

#include "search/scanner.h"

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
} Ranker;

// As query_new.
PRIVATE Ranker *ranker_new(Host *host, Text typed);
PRIVATE void ranker_free(Ranker *ranker);
PRIVATE void ranker_forget_row(Ranker *ranker);

// 0 unless each term is found in one of the texts.
PRIVATE double ranker_score(Ranker *ranker, const Text *texts, size_t count);

#endif
