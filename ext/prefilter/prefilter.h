// A quick test that every match passes, so that the rest of the text can be skipped.
//
// The needle is fixed for a pattern. The tuner and the fragments adapt to the text, which changes
// the speed of a search and never its result. The strategy follows from the needle and the tuner.
#ifndef ZFUNC_PREFILTER_H
#define ZFUNC_PREFILTER_H

#include "prefilter/blocks.h"
#include "prefilter/distance_table.h"
#include "prefilter/fragments.h"
#include "prefilter/tuner.h"

typedef struct {
  Fragments fragments;
  Tuner tuner;
  Strategy strategy;
  Needle needle;
  DistanceTable *table; // built on first need
} Prefilter;

// The prefilter was zeroed or freed, and has then been given its needle. Allocates nothing.
PRIVATE void prefilter_start(const Host *host, Prefilter *prefilter);
PRIVATE void prefilter_free(Prefilter *prefilter);

// Chooses the strategy anew, for the needle's k or a lower one.
static inline void prefilter_set_k(const Host *host, Prefilter *prefilter, size_t k) {
  strategy_choose(&prefilter->strategy, host->kernel, &prefilter->needle,
                  &prefilter->tuner.selection, k);
}

// Builds `table` if it is not there. That may raise the lookahead.
PRIVATE bool prefilter_build_table(Host *host, Prefilter *prefilter);

// The rarer ways of the functions below.
PRIVATE void prefilter_review(Host *host, Prefilter *prefilter, const Block *block,
                              const Hits *hits);
PRIVATE size_t prefilter_pass_all(const Block *block, size_t from, Hits *hits);
PRIVATE size_t prefilter_scan_shifted(const Kernel *kernel, const Strategy *strategy,
                                      const Block *block, size_t from, size_t to, Hits *hits);

// Tells the tuner of a scan over so many starts of a block.
static ALWAYS_INLINE void prefilter_report(Host *host, Prefilter *prefilter, const Block *block,
                                           size_t starts, const Hits *hits) {
  Tuner *tuner = &prefilter->tuner;
  tuner->scanned += starts;
  tuner->alarms += hits->alarms;
  if (tuner->scanned >= tuner->review_at ||
      (hits->alarms && tuner_is_noisy(tuner, host->kernel, &prefilter->needle)))
    prefilter_review(host, prefilter, block, hits);
}

// The end of the starts that the block has enough symbols to try.
static ALWAYS_INLINE size_t prefilter_reach(const Prefilter *prefilter, const Block *block) {
  const Strategy *strategy = &prefilter->strategy;
  if (strategy->method == METHOD_PROBES)
    return smaller(block->starts, probes_fitting(&strategy->probes, block->length));
  if (block->is_last)
    return block->starts;
  return smaller(block->starts, block->length - smaller(strategy->lookahead, block->length));
}

// How many of the starts [from, to) pass METHOD_PROBES. `scratch` is left undefined.
static ALWAYS_INLINE size_t prefilter_count(Host *host, Prefilter *prefilter, const Block *block,
                                            size_t from, size_t to, Hits *scratch) {
  const Probes *probes = &prefilter->strategy.probes;
  size_t count = 0;
  size_t alarms = 0;
  if (probes->tries_all) {
    count = host->kernel->count_probes(probes, block->bytes + from, to - from);
  } else {
    for (size_t at = from; at < to; count += scratch->count, alarms += scratch->alarms)
      at = host->kernel->find_probes(probes, block->bytes, at, to, HITS_MAX / 2, scratch);
  }
  scratch->alarms = alarms;
  prefilter->tuner.counted += count;
  prefilter_report(host, prefilter, block, to - from, scratch);
  return count;
}

// Lists the starts that pass, from `from` on, and may stop when it has `enough`. Returns the first
// start not yet tried. Not for METHOD_TABLE.
static ALWAYS_INLINE size_t prefilter_scan(Host *host, Prefilter *prefilter, const Block *block,
                                           size_t from, size_t enough, Hits *hits) {
  const Kernel *kernel = host->kernel;
  const Strategy *strategy = &prefilter->strategy;
  const size_t to = prefilter_reach(prefilter, block);
  // Starts beyond `to` can match only on a ring, or in a block that was cut for less lookahead.
  const bool ends_at_to = block->is_last && !(prefilter->needle.options & OPTION_CYCLIC);
  hits->count = 0;
  if (from >= to && ends_at_to)
    return block->starts;
  if (from >= to || strategy->method == METHOD_NONE)
    return prefilter_pass_all(block, from, hits);
  size_t next = 0;
  if (strategy->method == METHOD_PROBES) {
    next = kernel->find_probes(&strategy->probes, block->bytes, from, to, enough, hits);
    if (hits->count && !strategy->conclusive) {
      hits->alarms += hits->count * FALSE_ALARM;
      hits->last_alarm = hits->start[0];
    }
  } else if (LIKELY(!strategy->shift)) {
    next = kernel->find_word(&strategy->automaton, block->bytes, block->length, from, to, enough,
                             hits);
  } else {
    next = prefilter_scan_shifted(kernel, strategy, block, from, to, hits);
  }
  prefilter_report(host, prefilter, block, next - from, hits);
  return next == to && ends_at_to ? block->starts : next;
}

#endif
