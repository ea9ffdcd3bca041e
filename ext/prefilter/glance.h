// The short way through a short row.
//
// On a row of a hundred bytes, setting up blocks and candidates costs more than the scan. Most rows
// have no start that gets through, and a glance tells that from the text where it lies.
#ifndef ZFUNC_GLANCE_H
#define ZFUNC_GLANCE_H

#include "prefilter/prefilter.h"

// Tells the prefilter of a text that a glance will scan. False if it is due to be reviewed.
static ALWAYS_INLINE bool glance_report(Prefilter *prefilter, Text text) {
  prefilter->scanned += text.size;
  return prefilter->scanned < prefilter->review_at;
}

// Whether the automaton's word is nowhere in a text.
static ALWAYS_INLINE bool glance_misses_word(const Kernel *kernel, Prefilter *prefilter, Text text,
                                             Hits *scratch) {
  if (prefilter->in_place != PREFILTER_AUTOMATON || !glance_report(prefilter, text) ||
      (reads_utf8(prefilter->options) && !kernel->is_ascii(text.bytes, text.size)))
    return false;
  fragments_bypass(&prefilter->fragments, text.size);
  kernel->find_word(&prefilter->automaton, text.bytes, text.size, 0, text.size, 1, scratch);
  return !scratch->count;
}

// As Kernel.glance. The automaton and the fragments can only tell that no start passes.
static ALWAYS_INLINE size_t glance_at(const Kernel *kernel, Prefilter *prefilter, Text text,
                                      size_t *first, Hits *scratch) {
  if (!LIKELY(text.size <= GLANCE_SIZE_MAX))
    return GLANCE_UNSURE;
  if (LIKELY(prefilter->in_place == PREFILTER_PROBES))
    return LIKELY(glance_report(prefilter, text))
               ? kernel->glance(&prefilter->probes, text.bytes, text.size, first)
               : GLANCE_UNSURE;
  const bool ruled_out = prefilter->fragments.rest
                             ? glance_misses_word(kernel, prefilter, text, scratch)
                             : fragments_rule_out(kernel, &prefilter->fragments, text);
  return ruled_out ? 0 : GLANCE_UNSURE;
}

#endif
