// A list in order of use.
#include "sqlite/query_cache.h"

static void forget_query(CachedQuery *query) {
  row_scorer_free(query->scorer);
  sqlite3_free((void *)query->typed.bytes);
  *query = (CachedQuery){{NULL, 0}, NULL};
}

void query_cache_free(QueryCache *cache) {
  for (size_t i = 0; i < COUNT_OF(cache->recent); i++)
    forget_query(&cache->recent[i]);
}

static int compile_query(CachedQuery *query, Host *host, const char *function, Text typed,
                         char **error) {
  if (count_terms(host, typed, MINUS_IS_PUNCTUATION, TERMS_MAX) > TERMS_MAX) {
    return fail_with(error, sqlite3_mprintf("%s: the query has more than %d terms; shorten it, or "
                                            "put quotes round words that belong together",
                                            function, TERMS_MAX));
  }
  uint8_t *copy = host_resize(host, NULL, (uint64_t)typed.size + 1, 1);
  query->typed = (Text){copy, typed.size};
  if (copy)
    host_copy(host, copy, typed.bytes, typed.size);
  if (host->status == STATUS_OK)
    query->scorer = row_scorer_new(host, query->typed);
  return take_status(host);
}

int query_cache_find(QueryCache *cache, Host *host, const char *function, Text typed,
                     char **error) {
  enum { LONG_QUERY = 128 }; // is kept only until the next query comes, which bounds the memory
  CachedQuery *recent = cache->recent;
  if (recent[0].scorer)
    row_scorer_forget_row(recent[0].scorer);
  size_t rank = 0;
  while (rank + 1 < COUNT_OF(cache->recent) && recent[rank].scorer &&
         recent[rank].typed.size <= LONG_QUERY && !texts_equal(recent[rank].typed, typed))
    rank++;
  CachedQuery query = recent[rank];
  memmove(recent + 1, recent, rank * sizeof *recent);
  int rc = SQLITE_OK;
  if (!query.scorer || !texts_equal(query.typed, typed)) {
    forget_query(&query);
    rc = compile_query(&query, host, function, typed, error);
  }
  recent[0] = query;
  return rc;
}
