// The iterator over the matches of a list of patterns, compiled for one k and one set of options.
//
// Most patterns go through the list's prefilter. The others, or all if they are few, have a matcher
// each. Both kinds advance a step at a time, and the rows of a step are sorted.
#ifndef ZFUNC_LIST_MATCHER_H
#define ZFUNC_LIST_MATCHER_H

#include "match/matcher.h"
#include "multimatch/list_matches.h"

typedef struct ListMatcher ListMatcher;

// Which patterns of the list to look for.
typedef enum { PART_ALL, PART_BLOBS, PART_OTHERS } ListPart;

// Holds on to the list. NULL on failure.
PRIVATE ListMatcher *list_matcher_new(Host *host, PatternList *list, ListPart part, uint64_t k,
                                      Options options);

// Takes NULL.
PRIVATE void list_matcher_free(ListMatcher *matcher);

// About how much memory it has, without its list.
PRIVATE uint64_t list_matcher_size(const ListMatcher *matcher);

// The host and the text must outlive the search.
PRIVATE void list_matcher_start(ListMatcher *matcher, Host *host, Text text);

typedef struct {
  const ListMatch *at;
  const ListMatch *end;
} ListRows;

// The next rows, which last until the next call: by position, then the longer first, then by the
// pattern's bytes. There are none after the last, or on failure.
PRIVATE ListRows list_matcher_next(ListMatcher *matcher);

#endif
