// What one statement keeps from row to row: its compiled patterns, and the buffers of a search.
// Patterns are found by their content, so it makes no difference where their values come from.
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
} Request;

typedef struct PatternCache PatternCache;

typedef struct {
  PatternCache *cache;
  Request request; // points into `copy`
  bool blob;       // the pattern's type, once a call site owns this
  Buffer copy;
  Pattern pattern;
} CachedPattern;

enum { CACHE_WAYS = 4, CACHE_SETS = 32 };

typedef struct {
  uint32_t hash[CACHE_WAYS];
  CachedPattern *compiled[CACHE_WAYS];
} CacheSet;

struct PatternCache {
  Host host;
  CachedPattern *latest;
  unsigned evictions;
  unsigned calls;                // those that have asked whether their arguments are constant
  CacheSet sets[CACHE_SETS + 1]; // long patterns share the last, which bounds their memory
  Matcher matcher;
};

PRIVATE PatternCache *pattern_cache_new(sqlite3 *db, const Kernel *kernel);
PRIVATE void pattern_cache_free(void *cache);

// Takes `latest` out of the cache. The caller passes it to cached_pattern_free.
PRIVATE CachedPattern *pattern_cache_release(PatternCache *cache);
PRIVATE void cached_pattern_free(void *compiled);

static ALWAYS_INLINE bool answers(const CachedPattern *compiled, const Signature *signature,
                                  const Request *request) {
  return compiled && compiled->request.k == request->k &&
         compiled->request.implied == request->implied &&
         !(compiled->pattern.options & signature->refused) &&
         texts_equal(compiled->request.pattern, request->pattern) &&
         texts_equal(compiled->request.words, request->words);
}

// Makes `latest` answer the request. Returns as the functions of arguments.h do.
PRIVATE int pattern_cache_find(PatternCache *cache, const Signature *signature,
                               const Request *request, char **error);

// As pattern_cache_find, but quick when the request is the last one again.
static ALWAYS_INLINE int pattern_cache_serve(PatternCache *cache, const Signature *signature,
                                             Request request, char **error) {
  if (answers(cache->latest, signature, &request))
    return SQLITE_OK;
  const Request copy = request; // only this one needs an address, so the other stays in registers
  return pattern_cache_find(cache, signature, &copy, error);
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
  return pattern_cache_serve(cache, signature, (Request){pattern, words, most, implied}, error);
}

#endif
