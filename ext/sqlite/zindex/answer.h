// A search with its arguments. SQLite may ask for the same one once for each row of another table,
// and then it is not run again.
#ifndef ZFUNC_ZINDEX_ANSWER_H
#define ZFUNC_ZINDEX_ANSWER_H

#include "rank/search.h"
#include "sqlite/zindex/index.h"

typedef struct {
  Text query;
  uint64_t top;
  uint32_t most_missing;
} Question;

typedef struct {
  Question question;
  Search *search;
  int changes; // of the connection, when its rows were known to be there
  bool has_ranks;
  KeyedList ranks; // by id
  uint8_t query[];
} Answer;

// NULL on failure.
PRIVATE Answer *answer_new(Index *index, Stack *stack, Question question);
PRIVATE void answer_free(Answer *answer);

// Takes NULL.
PRIVATE bool answer_fits(const Answer *answer, const Stack *stack, Question question);

// The first row from this rank on that is still there. False if there is none.
PRIVATE bool answer_row(Answer *answer, Index *index, size_t *rank, Hit *hit);

// False if no row has that id.
PRIVATE bool answer_rank_of(Answer *answer, Index *index, int64_t id, size_t *rank);

#endif
