// Skips text in which no match can lie, before it is packed, at nearly the speed of exact search.
//
// Cut a pattern into k + 1 fragments, and k errors leave one of them whole. Looking for those bytes
// needs no automaton, and no packing in any script. But short fragments are everywhere, so the scan
// pauses whenever it has cost more than it has saved.
#ifndef ZFUNC_FRAGMENTS_H
#define ZFUNC_FRAGMENTS_H

#include "prefilter/frequencies.h"
#include "prefilter/needle.h"

typedef struct FragmentScan FragmentScan;

typedef struct {
  size_t paused;      // bytes of text to go by before the scan is tried, or tried again
  size_t credit;      // what it has saved lately, in bytes of ASCII skipped
  FragmentScan *scan; // built on first need
} Fragments;

static inline void fragments_start(Fragments *fragments, const Needle *needle) {
  // A pattern that serves a few rows is not worth a scan, least of all with letter cases to list.
  *fragments = (Fragments){.paused = needle->options & OPTION_NOCASE ? 1 << 17 : 1 << 14};
}

static inline void fragments_free(Fragments *fragments) {
  if (fragments->scan)
    host_free(fragments->scan);
  fragments->scan = NULL;
}

// The next range of the text, from `from` on, that is worth a closer look. No match starts before
// it. Unless it ends with the text, it has well over `lookahead` characters.
// Only while it is not paused.
PRIVATE Range fragments_next(Host *host, Fragments *fragments, const Needle *needle, Text text,
                             size_t from, size_t lookahead);

// Whether a short text has no match for certain. Only while it is not paused.
PRIVATE bool fragments_rule_out(const Kernel *kernel, Fragments *fragments, Text text);

// Reports text that was searched without the scan.
static inline void fragments_bypass(Fragments *fragments, size_t size) {
  fragments->paused -= smaller(fragments->paused, size);
}

#endif
