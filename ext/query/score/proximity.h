// Measures how the query's words stand to each other in one row.
#ifndef ZFUNC_PROXIMITY_H
#define ZFUNC_PROXIMITY_H

#include "query/score/tally.h"

// One clause in the row.
typedef struct {
  Range occurrences; // in order. Each one's source is its expansion's index in the query
  float weight;      // the greatest that the row has, or 0
  float per_most;    // makes a fit of a weight
  float per_reach;   // of a passage
  bool is_placed;    // so its positions are read
  size_t near;       // the occurrence that is nearest to an anchor
} PlacedClause;

// Starts zeroed, but for the first two.
typedef struct {
  const ExpandedQuery *query;
  const Scoring *scoring;
  PlacedClause *clauses; // one for each of the query's
  NumberList present;    // those that the row has, the weightiest last
  Occurrences occurrences;
  Buffer runs;
  double per_pairs_weight;
} Placement;

PRIVATE bool placement_open(Host *host, Placement *placement);
PRIVATE void placement_close(Placement *placement);

// `best` is what the row's tally allows. Leaves the placement empty for the next row.
PRIVATE Proximity measure_proximity(Host *host, Placement *placement, Proximity best);

#endif
