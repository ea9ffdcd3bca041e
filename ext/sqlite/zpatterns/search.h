// A list that is compiled for the arguments of a call, and the rows that it finds in a text.
#ifndef ZFUNC_ZPATTERNS_SEARCH_H
#define ZFUNC_ZPATTERNS_SEARCH_H

#include "multimatch/list_matcher.h"
#include "sqlite/api.h"

enum {
  ZPATTERNS_PATTERN,
  ZPATTERNS_POS,
  ZPATTERNS_LEN,
  ZPATTERNS_DISTANCE,
  ZPATTERNS_MATCHED,
  ZPATTERNS_OUTPUTS
};

// All that compiling depends on.
typedef struct {
  PatternList *list;
  uint64_t k;
  Options options; // with OPTION_BYTES if the text and some pattern are BLOBs
} ListRequest;

typedef struct ListSearch ListSearch;

enum { CACHED_SEARCHES = 8 };

// The searches that no cursor is using, the latest first. Starts zeroed.
typedef struct {
  ListSearch *at[CACHED_SEARCHES];
} SearchCache;

// Puts back `held`, which may be NULL, unless it answers the request. Then takes a search that
// does from the cache, or compiles one. NULL on failure.
PRIVATE ListSearch *search_cache_exchange(Host *host, SearchCache *cache, ListSearch *held,
                                          const ListRequest *request);
PRIVATE void search_cache_put(SearchCache *cache, ListSearch *search);

// Frees the searches of other lists, and the oldest if they take much memory. For NULL, all.
PRIVATE void search_cache_trim(SearchCache *cache, const PatternList *list);

PRIVATE void list_search_start(ListSearch *search, Host *host, Text text);

// SQLITE_ROW, SQLITE_DONE or an error.
PRIVATE int list_search_next(ListSearch *search);

PRIVATE void list_search_column(ListSearch *search, sqlite3_context *context, int column);

#endif
