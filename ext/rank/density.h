// The most of a query that one passage of a row has. A word counts less the further back it stands.
#ifndef ZFUNC_DENSITY_H
#define ZFUNC_DENSITY_H

#include "rank/reading.h"

typedef struct {
  uint32_t clause;
  float weight;
  double per_place; // the share of a passage
  size_t place;
} Mention;

// Starts zeroed, but for the first three.
typedef struct {
  const Request *request;
  Mention *recent;    // with room for one of each clause
  uint32_t *position; // of each clause in `recent`, if it is there
  size_t count;
  size_t column;
  size_t place;
  double most;
} Density;

PRIVATE void density_add(Density *density, const Occurrence *occurrence);

// In the units of a sense's weight.
PRIVATE double density_end(Density *density);

#endif
