// One search of a table: its rows in their order, found as they are asked for.
#ifndef ZFUNC_SEARCH_H
#define ZFUNC_SEARCH_H

#include "rank/conditions.h"
#include "rank/scorer.h"

// How many of the first rows are read again: fewer where they are long.
enum { REREAD_ROWS_MIN = 8, REREAD_ROWS_MAX = 64, REREAD_WORDS_MAX = 30000 };

enum { ANY_MISSING = INT32_MAX - 1 };

typedef struct {
  Host *host;
  RowSource *source;
  ScorerMemory *memory;
  Stack *stack;
  uint32_t most_missing; // the caller may set it, and rows that lack more may then be left out
  Request request;
  Conditions conditions;
  Plan plan;
  HitList ranked; // by rough score
  size_t next_ranked;
  size_t batch;        // how many were asked for
  bool has_ranked_all; // but for the late rows
  bool takes_late_rows;
  KeyedList taken; // the ids of earlier batches
  HitList hits;
  size_t first_rows; // the hits that may be read again
  size_t settled;    // those of them that have their place
  Buffer scratch;
} Search;

// Takes a hold on the stack. The query has at most REQUEST_TERMS_MAX terms, and all the others must
// outlive the search. NULL on failure.
PRIVATE Search *search_new(Host *host, RowSource *source, ScorerMemory *memory, Stack *stack,
                           Text query);
PRIVATE void search_free(Search *search);

// The row with so many before it, which lasts until the next call. NULL if there is none, or on
// failure.
PRIVATE const Hit *search_hit(Search *search, size_t rank);

#endif
