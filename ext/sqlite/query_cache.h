// The last few queries of the search box, compiled. They are found by their content, so all the
// calls in a statement share one.
#ifndef ZFUNC_QUERY_CACHE_H
#define ZFUNC_QUERY_CACHE_H

#include "scan/row_scorer.h"
#include "sqlite/arguments.h"

typedef struct {
  Text typed; // our own copy
  RowScorer *scorer;
} CachedQuery;

// Starts zeroed. The latest comes first.
typedef struct {
  CachedQuery recent[16];
} QueryCache;

PRIVATE void query_cache_free(QueryCache *cache);

// Makes `recent[0]` the compiled query. Returns as the functions of arguments.h do.
PRIVATE int query_cache_find(QueryCache *cache, Host *host, const char *function, Text typed,
                             char **error);

// As query_cache_find, after the check of its length. Quick when it is the last query again.
static ALWAYS_INLINE int query_cache_serve(QueryCache *cache, Host *host, const char *function,
                                           Text typed, char **error) {
  const int limit = sqlite3_limit(host->connection, SQLITE_LIMIT_LIKE_PATTERN_LENGTH, -1);
  if (typed.size > (size_t)limit)
    return refuse_length(function, "query", typed.size, limit, "shorten it", error);
  if (cache->recent[0].scorer && texts_equal(cache->recent[0].typed, typed))
    return SQLITE_OK;
  return query_cache_find(cache, host, function, typed, error);
}

#endif
