// How many matches a text has.
#ifndef ZFUNC_COUNT_H
#define ZFUNC_COUNT_H

#include "match/matcher.h"

// matcher_count's way when the scan of a short text is not enough.
PRIVATE size_t matcher_count_slowly(Matcher *matcher, Host *host, Pattern *pattern, Text text);

// Starts the matcher only if it must.
static ALWAYS_INLINE size_t matcher_count(Matcher *matcher, Host *host, Pattern *pattern,
                                          Text text) {
  Prefilter *prefilter = &pattern->prefilter;
  const size_t passing =
      short_text_scan(host->kernel, prefilter, text, NULL, &matcher->candidates.hits);
  // One test, as a count cannot be predicted.
  if (!LIKELY(passing < (pattern->needs_no_confirming ? COUNT_UNKNOWN : 1)))
    return matcher_count_slowly(matcher, host, pattern, text);
  prefilter->tuner.counted += passing;
  return passing;
}

#endif
