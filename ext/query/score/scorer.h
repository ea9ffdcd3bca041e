// Scores a window of candidates in one segment, a clause at a time.
//
// A candidate is dropped as soon as the clauses that are left cannot lift it to the collector's
// threshold. Positions are read last, and only for a row that could still be collected.
#ifndef ZFUNC_SCORER_H
#define ZFUNC_SCORER_H

#include "query/expand/doc_sets.h"
#include "query/score/collector.h"
#include "query/score/proximity.h"

// The postings of one expansion in the segment.
typedef struct {
  Tally most; // that it can give a row
  const PostingList *list;
  Bookmark bookmark;
  Bookmark leading;
  uint32_t expansion;
  uint32_t clause; // in Scorer.clauses
  bool has_led;    // so each row that counts by it is scored already, or known to be too low
  bool has_gaps;   // it has passed over rows, which may yet count by another list
} ScoredList;

typedef struct {
  Tally most;  // that the lists which have not led can give a row
  Tally later; // the sum of `most` for this clause and those after it
  Range lists;
  uint64_t postings;
  uint32_t number; // in the query
} ScoredClause;

// What scoring keeps from one search to the next. Starts zeroed.
typedef struct {
  DocBitmap bitmap;
  Buffer seen;
  Buffer window;
  LIST_OF(struct ScoredPosting) postings;
} SearchMemory;

PRIVATE void search_memory_free(SearchMemory *memory);

enum { POSITION_CURSORS = 4 };

typedef struct {
  Host *host;
  SetReader reader;
  SearchMemory *memory;
  Collector *collector;
  Scoring scoring;
  Placement placement;
  LIST_OF(ScoredClause) clauses; // the weightiest first
  LIST_OF(ScoredList) lists;
  RowBlock rows;
  PostingsCursor cursors[POSITION_CURSORS];
} Scorer;

// The docids rise, and lie after those of the last call, unless the bookmarks were put back. They
// are overwritten.
PRIVATE void score_window(Scorer *scorer, Docid *docids, size_t count);

#endif
