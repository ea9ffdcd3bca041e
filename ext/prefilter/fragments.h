// Skips text in which no match can lie, before it is packed, at nearly the speed of exact search.
//
// Cut a pattern into k + 1 fragments, and k errors leave one of them whole. Looking for those bytes
// needs no automaton, and no packing in any script. But short fragments are everywhere, so we keep
// account of what the scan saves, and rest it when that is nothing.
#ifndef ZFUNC_FRAGMENTS_H
#define ZFUNC_FRAGMENTS_H

#include "base/host.h"
#include "base/options.h"

typedef struct FragmentScan FragmentScan;

typedef struct {
  size_t rest; // bytes of text to go by before the scan is tried, or tried again
  FragmentScan *scan;
  Text source;
  Options options;
  size_t k;
} Fragments;

static inline void fragments_start(Fragments *fragments, Text source, Options options, size_t k) {
  // A pattern that serves a few rows is not worth a scan, least of all with letter cases to list.
  const size_t rest = options & OPTION_NOCASE ? 1 << 17 : 1 << 14;
  *fragments = (Fragments){rest, NULL, source, options, k};
}

static inline void fragments_free(Fragments *fragments) {
  if (fragments->scan)
    host_free(fragments->scan);
  fragments->scan = NULL;
}

// The next range of the text, from `from` on, that is worth a closer look. No match starts before
// it. Unless it ends with the text, it has well over `lookahead` characters.
// Only while `rest` is 0.
PRIVATE Range fragments_next(Host *host, Fragments *fragments, Text text, size_t from,
                             size_t lookahead);

// Whether a short text has no match for certain. Only while `rest` is 0.
PRIVATE bool fragments_rule_out(const Kernel *kernel, Fragments *fragments, Text text);

// Reports text that was searched without the scan.
static inline void fragments_bypass(Fragments *fragments, size_t size) {
  fragments->rest -= smaller(fragments->rest, size);
}

#endif
