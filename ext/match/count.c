// Counts bits in the kernel where the prefilter is conclusive, and confirmed matches elsewhere.
#include "match/count.h"

// Whether the pattern is short and exact, and only an overlap keeps a start from being a row.
static bool only_overlaps_matter(const Pattern *pattern) {
  const size_t length = pattern->prefilter.needle.length;
  return (pattern->options & (OPTION_NOOVERLAP | OPTIONS_BOUNDED)) == OPTION_NOOVERLAP &&
         !pattern->k && pattern->prefilter.strategy.conclusive && length >= 2 &&
         length <= APART_LENGTH_MAX;
}

size_t matcher_count_slowly(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  matcher_start(matcher, host, pattern, text);
  size_t count = 0;
  if (pattern->needs_no_confirming) {
    count = candidates_count(&matcher->candidates);
    if (LIKELY(!(pattern->options & OPTION_CYCLIC)))
      return count;
  } else if (only_overlaps_matter(pattern)) {
    return candidates_count_apart(&matcher->candidates);
  }
  matcher->candidates.enough = MANY_HITS;
  return candidates_any(&matcher->candidates) ? count + matcher_count_rest(matcher) : count;
}
