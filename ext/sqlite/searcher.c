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

static void compiled_free(Compiled *compiled) {
  if (!compiled)
    return;
  pattern_free(&compiled->pattern);
  sqlite3_free(compiled->copy.data);
  sqlite3_free(compiled);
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

static ALWAYS_INLINE bool answers(const Compiled *compiled, const Request *request) {
  return compiled && compiled->request.k == request->k &&
         compiled->request.bytes == request->bytes &&
         compiled->request.refuses_cyclic == request->refuses_cyclic &&
         texts_equal(compiled->request.pattern, request->pattern) &&
         texts_equal(compiled->request.words, request->words);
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

// Compiles into a slot of the cache, reusing its memory. A failure leaves the slot empty.
static void compile_into(Host *host, Compiled **slot, const Request *request, Options options) {
  Compiled *compiled = *slot ? *slot : host_zeroed(host, 1, sizeof *compiled);
  const size_t size = request->pattern.size;
  if (compiled && buffer_reserve(host, &compiled->copy, (uint64_t)size + request->words.size)) {
    uint8_t *copy = compiled->copy.data;
    host_copy(host, copy, request->pattern.bytes, size);
    host_copy(host, copy + size, request->words.bytes, request->words.size);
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

// Makes `latest` answer the request.
static NEVER_INLINE int find_or_compile(Searcher *searcher, const Signature *signature,
                                        const Request *request, char **error) {
  const uint32_t hash = request_hash(request);
  const bool is_long = request->pattern.size + request->words.size > LONG_PATTERN;
  CacheSet *set = &searcher->sets[is_long ? CACHE_SETS : (hash >> 16) % CACHE_SETS];
  for (size_t way = 0; way < CACHE_WAYS; way++) {
    if (set->hash[way] == hash && answers(set->compiled[way], request)) {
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
  compile_into(&searcher->host, &set->compiled[way], request,
               options | (request->bytes ? OPTION_BYTES : 0));
  set->hash[way] = hash;
  searcher->latest = set->compiled[way];
  return take_status(&searcher->host);
}

int searcher_start(Searcher *searcher, const Signature *signature, const SearchArguments *arguments,
                   char **error) {
  Request request = {.pattern = arguments->pattern,
                     .words = {(const uint8_t *)"", 0},
                     .k = signature->default_k,
                     .bytes = arguments->bytes,
                     .refuses_cyclic = signature->refuses_cyclic};
  int rc = SQLITE_OK;
  if (arguments->k)
    rc = read_whole_number(signature, "k", arguments->k, &request.k, error);
  if (rc == SQLITE_OK && arguments->options &&
      !read_text(arguments->options, sqlite3_value_type(arguments->options), &request.words))
    rc = SQLITE_NOMEM;
  if (rc == SQLITE_OK && !answers(searcher->latest, &request))
    rc = find_or_compile(searcher, signature, &request, error);
  if (rc == SQLITE_OK)
    search_start(&searcher->search, &searcher->host, &searcher->latest->pattern, arguments->text);
  return rc;
}
