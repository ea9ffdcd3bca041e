// What a prefilter learns from the text: which part of the needle to compare.
//
// It tries the rarest bytes first, widens when too many starts get through, and narrows when few
// do, as DNA needs twice the width of prose. Where the text repeats most of the needle, as paths
// and log lines do, it also moves to the part in which a false alarm differs.
#ifndef ZFUNC_TUNER_H
#define ZFUNC_TUNER_H

#include "prefilter/frequencies.h"
#include "prefilter/strategy.h"

typedef struct {
  // Since the last review.
  size_t scanned; // starts
  size_t alarms;  // as Hits.alarms
  size_t counted; // matches that needed no confirming

  size_t review_at; // so many starts, or sooner if it is noisy
  size_t interval;  // between reviews while all is well
  size_t moves;     // away from near misses
  Frequencies *frequencies;
  Selection selection;
} Tuner;

// The tuner is zeroed or freed. Allocates nothing.
PRIVATE void tuner_start(Tuner *tuner, size_t k);
PRIVATE void tuner_free(Tuner *tuner);

// What one more probe would have cost since the last review, in the unit of `alarms`.
static inline size_t tuner_probe_cost(const Tuner *tuner, const Kernel *kernel) {
  enum { VECTORS_PER_ALARM = 4 };
  return tuner->scanned / (VECTORS_PER_ALARM * kernel->lanes);
}

// Whether the alarms have cost more than a wider scan and the review, which reads a long needle.
static inline bool tuner_is_noisy(const Tuner *tuner, const Kernel *kernel, const Needle *needle) {
  const size_t review_cost = 4 * (DEAR_ALARM + (needle->long_copy ? needle->length : 0));
  return tuner->alarms > tuner_probe_cost(tuner, kernel) + review_cost;
}

// Takes back the automaton's alarm for what proved a match, as no width would have avoided it.
static inline void tuner_discount_match(Tuner *tuner, const Strategy *strategy) {
  if (strategy->method == METHOD_AUTOMATON)
    tuner->alarms -= smaller(tuner->alarms, DEAR_ALARM);
}

// Improves the selection from which the strategy was chosen. `text` is the block that was scanned
// last, and `hits` what that brought. The needle has been read.
PRIVATE void tuner_review(Host *host, Tuner *tuner, const Needle *needle, const Strategy *strategy,
                          Text text, const Hits *hits);

#endif
