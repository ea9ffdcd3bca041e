// Compiled patterns, and the matcher that they take turns with. Patterns are found by their
// content, so it makes no difference where their values come from.
#ifndef ZFUNC_PATTERN_CACHE_H
#define ZFUNC_PATTERN_CACHE_H

#include "match/matcher.h"
#include "sqlite/arguments.h"

// All that a compiled pattern depends on.
typedef struct {
  Text pattern;
  Text words; // the options, unparsed
  uint64_t k;
  Options implied; // OPTION_BYTES, or none
} PatternRequest;

typedef struct {
  PatternRequest request; // points into `copy`
  bool limited;           // by the length of a pattern, which the application may lower at any time
  Buffer copy;
  Pattern pattern;
} CachedPattern;

enum { CACHE_WAYS = 4, CACHE_SETS = 32, LONG_PATTERN = 256 };

typedef struct {
  uint32_t hash[CACHE_WAYS];
  CachedPattern *compiled[CACHE_WAYS];
} CacheSet;

// Starts zeroed, but for its host.
typedef struct {
  Host host;
  CachedPattern *latest;
  unsigned evictions;
  CacheSet sets[CACHE_SETS + 1]; // long patterns share the last, which bounds their memory
  Matcher matcher;
} PatternCache;

PRIVATE void pattern_cache_free(PatternCache *cache);

// Takes `latest` out of the cache. The caller passes it to cached_pattern_free.
PRIVATE CachedPattern *pattern_cache_release(PatternCache *cache);
PRIVATE void cached_pattern_free(CachedPattern *compiled);

// Whether it takes more memory than should outlast a statement.
PRIVATE bool cached_pattern_is_heavy(const CachedPattern *compiled);

// Frees the matcher's buffers if a long pattern has made them large. Not during a search.
PRIVATE void pattern_cache_trim(PatternCache *cache);

static ALWAYS_INLINE bool answers(const CachedPattern *compiled, const Signature *signature,
                                  const PatternRequest *request) {
  return compiled && compiled->request.k == request->k &&
         compiled->request.implied == request->implied &&
         !(compiled->pattern.options & signature->refused) &&
         texts_equal(compiled->request.pattern, request->pattern) &&
         texts_equal(compiled->request.words, request->words);
}

// Makes `latest` answer the request. Returns as the functions of arguments.h do.
PRIVATE int pattern_cache_find(PatternCache *cache, const Signature *signature,
                               const PatternRequest *request, char **error);

// As pattern_cache_find, but quick when the request is the last one again.
static ALWAYS_INLINE int pattern_cache_serve(PatternCache *cache, const Signature *signature,
                                             PatternRequest request, char **error) {
  const CachedPattern *latest = cache->latest;
  if (!answers(latest, signature, &request)) {
    const PatternRequest copy = request; // has an address, so that the other stays in registers
    return pattern_cache_find(cache, signature, &copy, error);
  }
  return latest->limited ? check_search(signature, cache->host.connection, request.pattern.size,
                                        request.k, latest->pattern.options, error)
                         : SQLITE_OK;
}

// Checks the arguments of a search, and makes `latest` their compiled pattern. `k` and `options`
// may be absent. Returns SQLITE_DONE if one of them is NULL in SQL. Inline, as this is most of our
// cost on a short row.
static ALWAYS_INLINE int pattern_cache_prepare(PatternCache *cache, const Signature *signature,
                                               Text pattern, Options implied, sqlite3_value *k,
                                               sqlite3_value *options, char **error) {
  const int k_type = k ? sqlite3_value_type(k) : SQLITE_INTEGER;
  const int options_type = options ? sqlite3_value_type(options) : SQLITE_TEXT;
  if (k_type == SQLITE_NULL || options_type == SQLITE_NULL)
    return SQLITE_DONE;
  Text words = {(const uint8_t *)"", 0};
  if (options && !read_text(options, options_type, &words))
    return SQLITE_NOMEM;
  uint64_t most = k ? (uint64_t)sqlite3_value_int64(k) : signature->default_k;
  if (k_type != SQLITE_INTEGER || most > INT64_MAX) {
    const int rc = read_whole_number(signature, "k", k, &most, error);
    if (rc != SQLITE_OK)
      return rc;
  }
  return pattern_cache_serve(cache, signature, (PatternRequest){pattern, words, most, implied},
                             error);
}

#endif
