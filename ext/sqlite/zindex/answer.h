// A search with its arguments, and the rows that it has listed so far.
//
// Rows are worked out in growing batches, as they are asked for. SQLite may ask the same search
// once for each row of another table, and then it is not run again.
#ifndef ZFUNC_ZINDEX_ANSWER_H
#define ZFUNC_ZINDEX_ANSWER_H

#include "base/sort.h"
#include "sqlite/zindex/index.h"

// What is asked for, beside the query and its options.
typedef struct {
  uint64_t top;
  bool wants_all;
  bool is_ranked;
  bool has_ids;
  IdList ids; // rising
} Listing;

typedef struct {
  ByteList arguments; // the query, and after it the options
  Question question;
  Search *search;
  int changes; // of the connection, when its rows were known to be there
  Listing listing;
  HitList hits;
  size_t wanted;  // of the last batch
  size_t checked; // the first hits, which are known not to be evicted
  size_t evicted; // how many were, and are gone from the hits
  bool is_complete;
  bool was_moved; // to a later snapshot since the last batch
  // For those who ask by key.
  Hit probed;
  uint64_t probes;
  KeyedList ranks; // by id
  // Each is worked out once.
  bool knows_total;
  bool knows_corrected;
  uint64_t total;
  ByteList corrected;
} Answer;

// It lists nothing until answer_start. NULL on failure.
PRIVATE Answer *answer_new(Index *index, Snapshot *snapshot, Text query, Text options);
PRIVATE void answer_free(Answer *answer);

// Takes NULL.
PRIVATE bool answer_fits(const Answer *answer, const Snapshot *snapshot, Text query, Text options);

// Takes over the ids. The rows that it has stay, if it lists the same as before.
PRIVATE void answer_start(Answer *answer, Listing listing);

// A hit lasts until the next call. NULL if there is none, or on failure.

// The first row from this rank on that is still there.
PRIVATE Hit *answer_row(Answer *answer, Index *index, size_t *rank);
PRIVATE Hit *answer_row_with_id(Answer *answer, Index *index, int64_t id);

// The same as answer_row where that needs no work, and otherwise NULL.
static inline Hit *answer_row_at_hand(Answer *answer, sqlite3 *db, size_t rank) {
  return rank < answer->checked && rank < answer->listing.top &&
                 sqlite3_total_changes(db) == answer->changes
             ? &answer->hits.at[rank]
             : NULL;
}

// Must come before the search is used in a later call from SQLite than the one that made it, since
// the connection may have merged its segments away meanwhile.
PRIVATE bool answer_follow(Answer *answer, Index *index);

// Whether a hit's row is in the search's snapshot, which it may have left by a change.
static inline bool is_in_snapshot(const Hit *hit) {
  return hit->segment != UINT16_MAX;
}

PRIVATE void answer_count_missing(Answer *answer, Index *index, Hit *hit);
PRIVATE uint64_t answer_total(Answer *answer, Index *index);

#endif
