// Keeps the best rows that it is shown, in a heap.
#ifndef ZFUNC_COLLECTOR_H
#define ZFUNC_COLLECTOR_H

#include "index/format.h"

enum { MISSING_UNKNOWN = UINT16_MAX };

typedef struct {
  double score;
  int64_t id;
  Docid docid;
  uint16_t segment;
  uint16_t missing;
} Hit;

typedef LIST_OF(Hit) HitList;

// Starts zeroed, but for `wanted`.
typedef struct {
  size_t wanted;
  HitList hits;
  double threshold; // no row with a lower score can be among them
} Collector;

PRIVATE void collector_add(Host *host, Collector *collector, Hit hit);

// Puts the best first. Of rows with the same score, that is the one with the lowest id.
PRIVATE void collector_sort(Host *host, Collector *collector);

#endif
