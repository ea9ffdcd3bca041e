// The one match iterator behind every SQL function. The prefilter proposes candidates, and the
// pattern's route confirms them.
#ifndef ZFUNC_MATCHER_H
#define ZFUNC_MATCHER_H

#include "match/chooser.h"
#include "prefilter/candidates.h"
#include "prefilter/short_text.h"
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
  if (prefilter->strategy.k != k)
    prefilter_set_k(matcher_host(matcher), prefilter, k);
}

// The pattern serves this matcher alone until it is done. It and the text must outlive that.
static ALWAYS_INLINE void matcher_start(Matcher *matcher, Host *host, Pattern *pattern, Text text) {
  matcher->pattern = pattern;
  matcher->confirming = false;
  candidates_start(&matcher->candidates, host, &pattern->prefilter, text);
  matcher_narrow(matcher, pattern->k);
}

// As matcher_start, but a short text without a match is done with at once.
static ALWAYS_INLINE void matcher_start_listing(Matcher *matcher, Host *host, Pattern *pattern,
                                                Text text) {
  size_t first = 0; // spares confirming the others
  Candidates *candidates = &matcher->candidates;
  const bool may_match =
      short_text_scan(host->kernel, &pattern->prefilter, text, &first, &candidates->hits) != 0;
  matcher_start(matcher, host, pattern, text);
  candidates->blocks.block.is_last = !may_match;
}

// Goes back to the start of the text.
PRIVATE void matcher_rewind(Matcher *matcher);

// The matches in order. False after the last, or on failure.
PRIVATE bool matcher_next(Matcher *matcher, Match *match);

// Up to `room` of them at once, which costs less for each. Fewer only at the end, or on failure.
PRIVATE size_t matcher_next_batch(Matcher *matcher, Match *matches, size_t room);

// The rest is for those who ask less of a text than its matches.

// Sets the matcher up for its text, unless that has been done. Most texts never need it.
PRIVATE void matcher_begin_confirming(Matcher *matcher);

// As matcher_next once confirming has begun, but `match->end` means nothing.
PRIVATE bool matcher_advance(Matcher *matcher, Match *match);

// How many matches are yet to come.
PRIVATE size_t matcher_count_rest(Matcher *matcher);

// The substitutions between the pattern's head and the text at a place, or more than k.
PRIVATE size_t matcher_head_distance(Matcher *matcher, Place place);

#endif
