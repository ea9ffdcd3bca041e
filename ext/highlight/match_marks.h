// The rows of a pattern as marks, for zhighlight and zsnippet.
#ifndef ZFUNC_MATCH_MARKS_H
#define ZFUNC_MATCH_MARKS_H

#include "highlight/markup.h"
#include "match/matcher.h"

// Shows the whole text of a matcher that has been started. The markers are left to fill in.
PRIVATE MarkupJob markup_of_matches(Matcher *matcher);

// Shows only the best match and its context. False if there is no match.
PRIVATE bool show_best_match(MarkupJob *job, uint64_t context);

#endif
