// What the kernel looks for: a quick test on the head of a pattern that every match passes.
//
// A wider filter, with more probes or a longer word, costs more for each byte and raises fewer
// false alarms. The right width depends on the text (DNA needs twice that of prose), so the filter
// finds it while it runs. That changes the speed of a search, and never its result.
#ifndef ZFUNC_FILTER_H
#define ZFUNC_FILTER_H

#include "simd/kernel.h"

typedef enum { FILTER_NONE, FILTER_PROBES, FILTER_EDITS } FilterKind;

typedef struct {
  FilterKind kind; // FILTER_NONE when k is too large for any start to fail
  bool settles;    // the starts that pass are exactly the rows
  Probes probes;
  Automaton automaton;

  uint8_t head[HEAD_MAX];
  unsigned head_size;
  bool head_decides; // each start within k of the head is a row
  bool editing;
  size_t k;
  unsigned margin; // the width beyond the least that makes sense for k

  size_t scanned; // starts since the last review
  size_t review_at;
  unsigned alarms;
  size_t sampled;
  uint32_t frequency[HEAD_MAX]; // of each byte of the head, in the sample
} Filter;

// Call with the head, the flags after it, `probes.caseless` and `automaton.swaps` filled in.
PRIVATE void filter_start(Filter *filter, size_t k);

// Sets the filter up for another k.
PRIVATE void filter_aim(Filter *filter, size_t k);

PRIVATE void filter_review(Filter *filter, const Kernel *kernel, const uint8_t *text, size_t size);

// Reports a scan of the start of `text`, and whether it ended at a hit.
static inline void filter_learn(Filter *filter, const Kernel *kernel, const uint8_t *text,
                                size_t scanned, bool alarm) {
  filter->scanned += scanned;
  filter->alarms += alarm;
  if (alarm || filter->scanned >= filter->review_at)
    filter_review(filter, kernel, text, scanned);
}

#endif
