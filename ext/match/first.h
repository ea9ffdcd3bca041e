// Where the first match of a text is.
#ifndef ZFUNC_FIRST_H
#define ZFUNC_FIRST_H

#include "match/matcher.h"

// matcher_first_position's way when the scan of a short text is not enough.
PRIVATE size_t matcher_first_slowly(Matcher *matcher, Host *host, Pattern *pattern, Text text);

// 0 if there is no match. Starts the matcher only if it must.
static ALWAYS_INLINE size_t matcher_first_position(Matcher *matcher, Host *host, Pattern *pattern,
                                                   Text text) {
  size_t first = 0;
  const size_t passing =
      short_text_scan(host->kernel, &pattern->prefilter, text, &first, &matcher->candidates.hits);
  if (LIKELY(!passing))
    return 0;
  if (passing == COUNT_UNKNOWN || !pattern->needs_no_confirming)
    return matcher_first_slowly(matcher, host, pattern, text);
  return count_positions(host, text_between(text, 0, first + 1), pattern->options);
}

#endif
