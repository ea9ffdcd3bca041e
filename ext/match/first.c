// Confirms no more than it takes to know where the first match starts.
#include "match/first.h"

// An exact occurrence is always a row, and keeps out the matches that overlap it. Each has m - k
// symbols at least, so one that is nearer than that to the first candidate is the first row.
static bool first_is_exact(Matcher *matcher, size_t *start) {
  const Pattern *pattern = matcher->pattern;
  const Needle *needle = &pattern->prefilter.needle;
  Blocks *blocks = &matcher->candidates.blocks;
  const Hits *hits = &matcher->candidates.hits;
  if (!pattern_edits(pattern) || pattern_is_bounded(pattern) || !needle_is_all_head(needle))
    return false;
  const size_t shortest = needle->length - pattern->k;
  for (size_t i = 0; i < hits->count && hits->start[i] < hits->start[0] + shortest; i++) {
    if (!needle_begins(needle, block_from(&blocks->block, hits->start[i])))
      continue;
    const Place place = blocks_place(blocks, hits->start[i]);
    *start = place.offset;
    if (needle->lossless || matcher_head_distance(matcher, place) == 0)
      return true;
  }
  return false;
}

size_t matcher_first_slowly(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  matcher_start(matcher, host, pattern, text);
  if (!candidates_any(&matcher->candidates))
    return 0;
  matcher_begin_confirming(matcher);
  matcher->chooser.first_start_only = true;
  Match match;
  if (!first_is_exact(matcher, &match.start) && !matcher_advance(matcher, &match))
    return 0;
  tuner_discount_match(&pattern->prefilter.tuner, &pattern->prefilter.strategy);
  return count_positions(host, text_between(text, 0, match.start + 1), pattern->options);
}
