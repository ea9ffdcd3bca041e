// The pattern cache. It holds enough for a join that tries a short list of patterns on each row.
#include "sqlite/searcher.h"

enum { LONG_PATTERN = 256 };

Searcher *searcher_new(sqlite3 *db, const Kernel *kernel) {
  Searcher *searcher = sqlite3_malloc64(sizeof *searcher);
  if (!searcher)
    return NULL;
  memset(searcher, 0, offsetof(Searcher, search));
  searcher->host = host_of(db, kernel);
  search_init(&searcher->search);
  return searcher;
}

void compiled_free(void *compiled) {
  Compiled *freed = compiled;
  if (!freed)
    return;
  pattern_free(&freed->pattern);
  sqlite3_free(freed->copy.data);
  sqlite3_free(freed);
}

void searcher_free(void *searcher) {
  Searcher *freed = searcher;
  for (size_t set = 0; set < COUNT_OF(freed->sets); set++) {
    for (size_t way = 0; way < CACHE_WAYS; way++)
      compiled_free(freed->sets[set].compiled[way]);
  }
  search_free(&freed->search);
  sqlite3_free(freed);
}

// Reads only the two ends of the pattern.
static uint32_t request_hash(const Request *request) {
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

static CacheSet *set_of(Searcher *searcher, const Request *request, uint32_t hash) {
  const bool is_long = request->pattern.size + request->words.size > LONG_PATTERN;
  return &searcher->sets[is_long ? CACHE_SETS : (hash >> 16) % CACHE_SETS];
}

Compiled *searcher_release(Searcher *searcher) {
  Compiled *released = searcher->latest;
  CacheSet *set = set_of(searcher, &released->request, request_hash(&released->request));
  for (size_t way = 0; way < CACHE_WAYS; way++) {
    if (set->compiled[way] == released)
      set->compiled[way] = NULL;
  }
  searcher->latest = NULL;
  return released;
}

// Compiles into a slot of the cache, reusing its memory. A failure leaves the slot empty.
static void compile_into(Searcher *searcher, Compiled **slot, const Request *request,
                         Options options) {
  Host *host = &searcher->host;
  Compiled *compiled = *slot ? *slot : host_zeroed(host, 1, sizeof *compiled);
  const size_t size = request->pattern.size;
  if (compiled && buffer_reserve(host, &compiled->copy, (uint64_t)size + request->words.size)) {
    uint8_t *copy = compiled->copy.data;
    host_copy(host, copy, request->pattern.bytes, size);
    host_copy(host, copy + size, request->words.bytes, request->words.size);
    compiled->searcher = searcher;
    compiled->request = *request;
    compiled->request.pattern.bytes = copy;
    compiled->request.words.bytes = copy + size;
    if (host->status == STATUS_OK)
      pattern_compile(host, &compiled->pattern, compiled->request.pattern, request->k, options);
  }
  if (host->status != STATUS_OK) {
    compiled_free(compiled);
    compiled = NULL;
  }
  *slot = compiled;
}

int searcher_find(Searcher *searcher, const Signature *signature, const Request *request,
                  char **error) {
  const uint32_t hash = request_hash(request);
  CacheSet *set = set_of(searcher, request, hash);
  for (size_t way = 0; way < CACHE_WAYS; way++) {
    if (set->hash[way] == hash && answers(set->compiled[way], signature, request)) {
      searcher->latest = set->compiled[way];
      return SQLITE_OK;
    }
  }

  Options options = 0;
  int rc = read_options(signature, request->words, &options, error);
  if (rc == SQLITE_OK)
    rc = check_search(signature, searcher->host.connection, request->pattern.size, request->k,
                      options, error);
  if (rc != SQLITE_OK)
    return rc;
  size_t way = 0;
  while (way < CACHE_WAYS && set->compiled[way])
    way++;
  if (way == CACHE_WAYS)
    way = searcher->evictions++ % CACHE_WAYS;
  compile_into(searcher, &set->compiled[way], request, options | request->implied);
  set->hash[way] = hash;
  searcher->latest = set->compiled[way];
  return take_status(&searcher->host);
}
