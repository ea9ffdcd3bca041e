// What the kernel looks for: a quick test on the head of a pattern that every match passes.
//
// A wider filter, with more probes or a longer word, costs more for each byte and raises fewer
// false alarms. The right width depends on the text (DNA needs twice that of prose), so the filter
// finds it while it runs. That changes the speed of a search, and never its result.
#ifndef ZFUNC_FILTER_H
#define ZFUNC_FILTER_H

#include "base/options.h"
#include "simd/kernel.h"

enum { FILTER_LOOKAHEAD = HEAD_MAX + AUTOMATON_EDITS_MAX }; // the most it reads from one start on

typedef enum { FILTER_NONE, FILTER_PROBES, FILTER_EDITS } FilterKind;

typedef struct {
  FilterKind kind; // FILTER_NONE when k is too large for any start to fail
  Probes probes;   // its word is the head, also for the automaton
  Automaton automaton;

  bool settles; // the starts that pass the probes are exactly the rows
  bool editing;
  size_t k;
  unsigned margin; // the width beyond the least that makes sense for k

  size_t scanned; // starts since the last review
  size_t review_at;
  size_t alarms;
  size_t sampled;
  uint32_t frequency[HEAD_MAX]; // of each byte of the head, in the sample
} Filter;

// Call with the bytes and the span of `probes.word` filled in, which are `whole` if they stand for
// the whole pattern and for nothing else.
PRIVATE void filter_start(Filter *filter, bool whole, size_t k, Options options);

// Sets the filter up for another k.
PRIVATE void filter_aim(Filter *filter, size_t k);

PRIVATE void filter_review(Filter *filter, const Kernel *kernel, const uint8_t *text, size_t size);

// Orders the probes from the rarest byte to the commonest, given the frequency of each in the word.
PRIVATE void rank_probes(Probes *probes, const uint32_t *frequency);

// Reports a scan of the start of `text`.
static inline void filter_learn(Filter *filter, const Kernel *kernel, const uint8_t *text,
                                size_t scanned, const Hits *hits) {
  filter->scanned += scanned;
  filter->alarms += hits->alarms;
  if (hits->alarms || filter->scanned >= filter->review_at)
    filter_review(filter, kernel, text, scanned);
}

#endif
