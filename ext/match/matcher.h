// The one match iterator behind every SQL function. The prefilter proposes candidates, and the
// pattern's route confirms them.
#ifndef ZFUNC_MATCHER_H
#define ZFUNC_MATCHER_H

#include "match/chooser.h"
#include "prefilter/candidates.h"
#include "text/position.h"

// Byte offsets in the original text. On a ring, `end` may lie laps beyond the text's size.
typedef struct {
  size_t start;
  uint64_t end;
  size_t distance;
} Match;

// Starts zeroed, and keeps its buffers from one text to the next.
typedef struct {
  Pattern *pattern;
  size_t k;
  bool confirming; // the fields from here to `candidates` are set up for this text
  bool choosing;   // the best-first rule applies
  ZScan bytes;     // for ROUTE_BYTES
  size_t covered;
  WordMemo at_starts;
  WordMemo at_ends;
  bool window_open; // for ROUTE_WINDOW
  Window window;
  Chooser chooser;
  Candidates candidates;
} Matcher;

PRIVATE void matcher_free(Matcher *matcher);

static inline Host *matcher_host(const Matcher *matcher) {
  return matcher->candidates.blocks.host;
}

static inline Text matcher_text(const Matcher *matcher) {
  return matcher->candidates.blocks.text;
}

// Leaves out the matches farther than k. Under the best-first rule, only before the first is read.
static ALWAYS_INLINE void matcher_narrow(Matcher *matcher, size_t k) {
  Prefilter *prefilter = &matcher->pattern->prefilter;
  matcher->k = matcher->window.k = k;
  if (prefilter->k != k)
    prefilter_aim(prefilter, k);
}

// The pattern serves this matcher alone until it is done. It and the text must outlive that.
static ALWAYS_INLINE void matcher_start(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  matcher->pattern = pattern;
  matcher->confirming = false;
  matcher_narrow(matcher, pattern->k);
  candidates_start(&matcher->candidates, host, &pattern->prefilter, text);
}

// Goes back to the start of the text.
PRIVATE void matcher_rewind(Matcher *matcher);

// The matches in order. False after the last, or on failure.
PRIVATE bool matcher_next(Matcher *matcher, Match *match);

// The parts of the next two that are out of line.
PRIVATE size_t matcher_count_confirmed(Matcher *matcher);
PRIVATE bool matcher_first_confirmed(Matcher *matcher, size_t *start);

// The rest use up a matcher that has just been started.

static ALWAYS_INLINE size_t matcher_count(Matcher *matcher) {
  const Pattern *pattern = matcher->pattern;
  size_t count = 0;
  if (pattern->needs_no_confirming) {
    count = candidates_count(&matcher->candidates);
    if (LIKELY(!(pattern->options & OPTION_CYCLIC)))
      return count;
  }
  matcher->candidates.enough = MANY_HITS;
  return candidates_any(&matcher->candidates) ? count + matcher_count_confirmed(matcher) : count;
}

// 0 if there is no match.
static ALWAYS_INLINE size_t matcher_first_position(Matcher *matcher) {
  const Pattern *pattern = matcher->pattern;
  Place first = {0, 0};
  if (!candidates_any(&matcher->candidates))
    return 0;
  if (pattern->needs_no_confirming && !(pattern->options & OPTION_CYCLIC))
    candidates_next(&matcher->candidates, &first);
  else if (!matcher_first_confirmed(matcher, &first.offset))
    return 0;
  return count_positions(matcher_host(matcher),
                         text_between(matcher_text(matcher), 0, first.offset + 1),
                         pattern->options);
}

PRIVATE bool matcher_least_distance(Matcher *matcher, size_t *distance);

#endif
