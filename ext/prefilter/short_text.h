// The short way through a short text.
//
// On a row of a hundred bytes, setting up blocks and candidates costs more than the scan. Most rows
// have no start that passes, and one scan of the text where it lies tells so.
#ifndef ZFUNC_SHORT_TEXT_H
#define ZFUNC_SHORT_TEXT_H

#include "prefilter/prefilter.h"

// Tells the tuner of a short text. False if a review is due, which only the usual way can give.
static ALWAYS_INLINE bool short_text_report(Tuner *tuner, Text text) {
  tuner->scanned += text.size;
  return tuner->scanned < tuner->review_at;
}

static ALWAYS_INLINE bool short_text_lacks_word(const Kernel *kernel, Prefilter *prefilter,
                                                Text text, Hits *scratch) {
  const Strategy *strategy = &prefilter->strategy;
  if (strategy->in_place != METHOD_AUTOMATON || !short_text_report(&prefilter->tuner, text) ||
      (reads_utf8(prefilter->needle.options) && !kernel->is_ascii(text.bytes, text.size)))
    return false;
  fragments_bypass(&prefilter->fragments, text.size);
  kernel->find_word(&strategy->automaton, text.bytes, text.size, 0, text.size, 1, scratch);
  return !scratch->count;
}

// As Kernel.scan_short, but for any text. Only the probes can tell more than that no start passes.
static ALWAYS_INLINE size_t short_text_scan(const Kernel *kernel, Prefilter *prefilter, Text text,
                                            size_t *first, Hits *scratch) {
  if (!LIKELY(text.size <= SHORT_TEXT_MAX))
    return COUNT_UNKNOWN;
  if (LIKELY(prefilter->strategy.in_place == METHOD_PROBES))
    return LIKELY(short_text_report(&prefilter->tuner, text))
               ? kernel->scan_short(&prefilter->strategy.probes, text.bytes, text.size, first)
               : COUNT_UNKNOWN;
  const bool ruled_out = prefilter->fragments.paused
                             ? short_text_lacks_word(kernel, prefilter, text, scratch)
                             : fragments_rule_out(kernel, &prefilter->fragments, text);
  return ruled_out ? 0 : COUNT_UNKNOWN;
}

#endif
