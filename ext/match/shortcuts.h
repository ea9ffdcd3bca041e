// Counting and finding the first match, with a short way round the iterator for most rows.
#ifndef ZFUNC_SHORTCUTS_H
#define ZFUNC_SHORTCUTS_H

#include "match/matcher.h"
#include "prefilter/fragments.h"
#include "text/position.h"

static ALWAYS_INLINE bool sieved_out(Host *host, Pattern *pattern, Text text) {
  if (!pattern->sieve_rest)
    return sieve_next(host, pattern, text, 0).from == text.size;
  sieve_bypass(pattern, text.size);
  return false;
}

// Tries to count the matches in a text of one block with one call of the kernel, since on a short
// row even starting a search costs more than the scan. With `first_only`, a count above 0 only says
// that there is a match, and `*start` is its offset.
static ALWAYS_INLINE bool glance(Matcher *matcher, Host *host, Pattern *pattern, Text text,
                                 bool first_only, size_t *count, size_t *start) {
  // If the filter cannot settle, a hit means scanning again, which only a short text can afford.
  enum { SHORT_TEXT = 400 };
  Filter *filter = &pattern->filter;
  const Kernel *kernel = host->kernel;
  Hits *hits = &matcher->candidates.hits;
  if (text.size > (filter->settles ? PACKED_MAX : SHORT_TEXT) || filter->kind == FILTER_NONE ||
      filter->k != pattern->k || (pattern->options & OPTION_CYCLIC))
    return false;
  if (!filter->settles && sieved_out(host, pattern, text))
    return true;
  bool settles = filter->settles;
  if (!pattern->scans_bytes && !kernel->is_ascii(text.bytes, text.size)) {
    Packed *sketch = &matcher->candidates.sketch;
    if (text.size > SHORT_TEXT || packed_fill(host, sketch, text, pattern->options, 0) < text.size)
      return false;
    text = (Text){sketch->bytes, sketch->length};
    settles = settles && !first_only; // an index into the sketch is no offset
  }
  size_t scanned = probes_fitting(&filter->probes, text.size);
  if (filter->kind == FILTER_PROBES && !first_only) {
    *count = kernel->count_probes(&filter->probes, text.bytes, 0, scanned, hits);
  } else {
    scanned =
        filter->kind == FILTER_PROBES
            ? kernel->find_probes(&filter->probes, text.bytes, 0, scanned, hits)
            : kernel->find_edits(&filter->automaton, text.bytes, text.size, 0, text.size, hits);
    *count = hits->count;
    *start = *count ? hits->start[0] : 0;
  }
  if (*count && !settles)
    return false;
  filter_learn(filter, kernel, text.bytes, scanned, hits);
  return true;
}

// Both take the arguments of matcher_start.
static ALWAYS_INLINE size_t count_matches(Matcher *matcher, Host *host, Pattern *pattern,
                                          Text text) {
  size_t count = 0;
  size_t start = 0;
  if (glance(matcher, host, pattern, text, false, &count, &start))
    return count;
  matcher_start(matcher, host, pattern, text);
  return matcher_count(matcher);
}

// 0 if there is no match.
static ALWAYS_INLINE size_t first_position(Matcher *matcher, Host *host, Pattern *pattern,
                                           Text text) {
  size_t count = 0;
  size_t start = 0;
  if (!glance(matcher, host, pattern, text, true, &count, &start)) {
    Match match = {0};
    matcher_start(matcher, host, pattern, text);
    count = matcher_next(matcher, &match);
    start = match.start;
  }
  return count ? count_positions(host, (Text){text.bytes, start + 1}, pattern->options) : 0;
}

#endif
