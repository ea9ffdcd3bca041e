// The one match iterator behind every SQL function. The prefilter proposes candidates, and the
// pattern's route confirms them.
#ifndef ZFUNC_MATCHER_H
#define ZFUNC_MATCHER_H

#include "match/chooser.h"
#include "prefilter/candidates.h"
#include "prefilter/glance.h"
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

// As matcher_start, but a short text without a match is done with at a glance.
static ALWAYS_INLINE void matcher_start_listing(Matcher *matcher, Host *host, Pattern *pattern,
                                                Text text) {
  size_t first = 0; // spares confirming the others
  Candidates *candidates = &matcher->candidates;
  const bool none = !glance_at(host->kernel, &pattern->prefilter, text, &first, &candidates->hits);
  matcher_start(matcher, host, pattern, text);
  candidates->blocks.block.is_last = none;
}

// Goes back to the start of the text.
PRIVATE void matcher_rewind(Matcher *matcher);

// The matches in order. False after the last, or on failure.
PRIVATE bool matcher_next(Matcher *matcher, Match *match);

// The rest answer one question about a text each, and start the matcher only if they must.

// The ways of the next two after a glance.
PRIVATE size_t matcher_count_closely(Matcher *matcher, Host *host, Pattern *pattern, Text text);
PRIVATE size_t matcher_find_closely(Matcher *matcher, Host *host, Pattern *pattern, Text text);

// Whether what a glance has said is the answer. One test, as a count cannot be predicted.
static ALWAYS_INLINE bool glance_answers(const Pattern *pattern, size_t passing) {
  return passing < (pattern->needs_no_confirming ? GLANCE_UNSURE : 1);
}

static ALWAYS_INLINE size_t matcher_count(Matcher *matcher, Host *host, Pattern *pattern,
                                          Text text) {
  Prefilter *prefilter = &pattern->prefilter;
  const size_t passing = glance_at(host->kernel, prefilter, text, NULL, &matcher->candidates.hits);
  if (!LIKELY(glance_answers(pattern, passing)))
    return matcher_count_closely(matcher, host, pattern, text);
  prefilter->counted += passing;
  return passing;
}

// 0 if there is no match.
static ALWAYS_INLINE size_t matcher_first_position(Matcher *matcher, Host *host, Pattern *pattern,
                                                   Text text) {
  size_t first = 0;
  const size_t passing =
      glance_at(host->kernel, &pattern->prefilter, text, &first, &matcher->candidates.hits);
  if (LIKELY(!passing))
    return 0;
  if (!glance_answers(pattern, passing))
    return matcher_find_closely(matcher, host, pattern, text);
  return count_positions(host, text_between(text, 0, first + 1), pattern->options);
}

PRIVATE bool matcher_least_distance(Matcher *matcher, Host *host, Pattern *pattern, Text text,
                                    size_t *distance);

#endif
