// Joins the matcher to the markup.
#include "highlight/match_marks.h"

#include "highlight/snippet.h"
#include "match/least_distance.h"

static void rewind_matches(void *matcher) {
  matcher_rewind(matcher);
}

static bool next_match_mark(void *matcher, Range *mark) {
  Match match = {0};
  const bool found = matcher_next(matcher, &match);
  *mark = (Range){match.start, (size_t)match.end};
  return found;
}

MarkupJob markup_of_matches(Matcher *matcher) {
  return (MarkupJob){.text = matcher_text(matcher),
                     .options = matcher->pattern->options,
                     .shown = {0, matcher_text(matcher).size},
                     .marks = {matcher, rewind_matches, next_match_mark}};
}

bool show_best_match(MarkupJob *job, uint64_t context) {
  Matcher *matcher = job->marks.source;
  Host *host = matcher_host(matcher);
  size_t distance = 0;
  if (!matcher_least_distance(matcher, host, matcher->pattern, matcher_text(matcher), &distance) ||
      host->status != STATUS_OK)
    return false;
  Range best;
  matcher_rewind(matcher);
  matcher_narrow(matcher, distance);
  if (!next_match_mark(matcher, &best))
    return false;
  job->shown = snippet_around(host, job->text, job->options, best, context);
  return host->status == STATUS_OK;
}
