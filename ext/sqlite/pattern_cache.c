// The pattern cache. It holds enough for a join that tries a short list of patterns on each row.
#include "sqlite/pattern_cache.h"

void cached_pattern_free(CachedPattern *compiled) {
  if (!compiled)
    return;
  pattern_free(&compiled->pattern);
  sqlite3_free(compiled->copy.data);
  sqlite3_free(compiled);
}

void pattern_cache_free(PatternCache *cache) {
  for (size_t set = 0; set < COUNT_OF(cache->sets); set++) {
    for (size_t way = 0; way < CACHE_WAYS; way++)
      cached_pattern_free(cache->sets[set].compiled[way]);
  }
  matcher_free(&cache->matcher);
}

bool cached_pattern_is_heavy(const CachedPattern *compiled) {
  enum { SOURCE_MAX = 1 << 16, MASK_WORDS_MAX = 1 << 16 };
  const Myers *myers = compiled->pattern.myers;
  return compiled->copy.capacity > SOURCE_MAX ||
         (myers && (uint64_t)myers->rows * myers->words > MASK_WORDS_MAX);
}

void pattern_cache_trim(PatternCache *cache) {
  enum { SYMBOLS_KEPT = 1 << 16 };
  Matcher *matcher = &cache->matcher;
  if (matcher->window.capacity <= SYMBOLS_KEPT &&
      matcher->candidates.blocks.packed.length_limit <= SYMBOLS_KEPT &&
      matcher->candidates.near.list.capacity <= SYMBOLS_KEPT * sizeof(NearStart))
    return;
  matcher_free(matcher);
  memset(matcher, 0, sizeof *matcher);
}

// Reads only the two ends of the pattern.
static uint32_t request_hash(const PatternRequest *request) {
  const uint64_t odd = 0x9E3779B97F4A7C15U;
  const Text pattern = request->pattern;
  uint64_t hash = 0;
  if (pattern.size >= 8) {
    hash = load_word(pattern.bytes) * odd + load_word(pattern.bytes + pattern.size - 8);
  } else {
    for (size_t i = 0; i < pattern.size; i++)
      hash = hash << 8 | pattern.bytes[i];
  }
  hash = (hash ^ hash >> 32) + (pattern.size << 16) + (request->words.size << 8) + request->k;
  return (uint32_t)((hash * odd) >> 32);
}

static CacheSet *set_of(PatternCache *cache, const PatternRequest *request, uint32_t hash) {
  const bool is_long = request->pattern.size + request->words.size > LONG_PATTERN;
  return &cache->sets[is_long ? CACHE_SETS : (hash >> 16) % CACHE_SETS];
}

CachedPattern *pattern_cache_release(PatternCache *cache) {
  CachedPattern *released = cache->latest;
  CacheSet *set = set_of(cache, &released->request, request_hash(&released->request));
  for (size_t way = 0; way < CACHE_WAYS; way++) {
    if (set->compiled[way] == released)
      set->compiled[way] = NULL;
  }
  cache->latest = NULL;
  return released;
}

// Compiles into a slot of the cache, reusing its memory. A failure leaves the slot empty.
static void compile_into(PatternCache *cache, CachedPattern **slot, const PatternRequest *request,
                         Options options) {
  Host *host = &cache->host;
  CachedPattern *compiled = *slot ? *slot : host_zeroed(host, 1, sizeof *compiled);
  const size_t size = request->pattern.size;
  if (compiled && buffer_reserve(host, &compiled->copy, (uint64_t)size + request->words.size)) {
    uint8_t *copy = compiled->copy.data;
    host_copy(host, copy, request->pattern.bytes, size);
    host_copy(host, copy + size, request->words.bytes, request->words.size);
    compiled->limited = is_limited(request->k, options);
    compiled->request = *request;
    compiled->request.pattern.bytes = copy;
    compiled->request.words.bytes = copy + size;
    if (host->status == STATUS_OK)
      pattern_compile(host, &compiled->pattern, compiled->request.pattern, request->k, options);
  }
  if (host->status != STATUS_OK) {
    cached_pattern_free(compiled);
    compiled = NULL;
  }
  *slot = compiled;
}

int pattern_cache_find(PatternCache *cache, const Signature *signature,
                       const PatternRequest *request, char **error) {
  const uint32_t hash = request_hash(request);
  CacheSet *set = set_of(cache, request, hash);
  for (size_t way = 0; way < CACHE_WAYS; way++) {
    if (set->hash[way] == hash && answers(set->compiled[way], signature, request)) {
      cache->latest = set->compiled[way];
      return check_search(signature, cache->host.connection, request->pattern.size, request->k,
                          cache->latest->pattern.options, error);
    }
  }

  Options options = 0;
  int rc = read_options(signature, request->words, &options, error);
  if (rc == SQLITE_OK)
    rc = check_search(signature, cache->host.connection, request->pattern.size, request->k, options,
                      error);
  if (rc != SQLITE_OK)
    return rc;
  size_t way = 0;
  while (way < CACHE_WAYS && set->compiled[way])
    way++;
  if (way == CACHE_WAYS)
    way = cache->evictions++ % CACHE_WAYS;
  compile_into(cache, &set->compiled[way], request, options | request->implied);
  set->hash[way] = hash;
  cache->latest = set->compiled[way];
  return take_status(&cache->host);
}
