// Finds the rows with the best rough scores.
//
// It takes one clause after another, those with few and weighty postings first. Once the rest
// cannot lift a new row among the best, it only follows the rows that it has, and passes over the
// chunks that hold none of them. That is Turtle and Flood's MaxScore, and it changes no result.
#ifndef ZFUNC_SCORER_H
#define ZFUNC_SCORER_H

#include "rank/contenders.h"
#include "rank/plan.h"
#include "rank/presence.h"

typedef struct {
  int64_t id;
  double score;
  uint32_t rough;
  uint32_t most; // of the clauses that it has
  uint32_t missing;
  uint32_t clauses_found; // of the needed ones
  uint8_t length;         // as a code
  bool is_reread;
} Hit;

typedef LIST_OF(Hit) HitList;

// What the searches of one table reuse. Starts zeroed, but for the first.
typedef struct {
  size_t stretch_rows; // are scored at a time, at four bytes each
  Contenders contenders;
  Totals weighed_for;
  UseWeights use_weights;
} ScorerMemory;

enum { USUAL_STRETCH_ROWS = 1 << 21 };

// As a count: all rows, with those that have only a late split.
#define LATE_ROWS_TOO SIZE_MAX
#define ALL_ROWS (SIZE_MAX - 1)

// Sets `hits` to the first `count` rows by falling rough score and rising id. A row that lacks a
// word of a phrase is none.
PRIVATE void score_rows(Host *host, ScorerMemory *memory, const Plan *plan, const Stack *stack,
                        RowSource *source, size_t count, HitList *hits);

#endif
