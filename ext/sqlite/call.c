// Finds the pattern of a call by its content, and keeps what proves to be constant.
#include "sqlite/call.h"

// Options can be any length, and a huge copy could not be interrupted.
enum { KEPT_WORDS_MAX = 256 };

// The auxdata of a constant k, when the options are constant too.
typedef struct {
  bool known; // or else this is only a mark
  uint64_t k;
  Text words;
} Settings;

// Auxdata outlives a call only on a constant argument, so we leave a mark and look again.
static bool is_constant(sqlite3_context *context, int argc, int at, const void *mark) {
  if (at >= argc || sqlite3_get_auxdata(context, at))
    return true;
  sqlite3_set_auxdata(context, at, (void *)mark, NULL);
  return false;
}

// Without the memory for this, each call goes on reading its arguments.
static void keep_settings(sqlite3_context *context, int k_at, const PatternRequest *request) {
  const Settings *old = sqlite3_get_auxdata(context, k_at);
  if (old->known || request->words.size > KEPT_WORDS_MAX)
    return;
  Settings *kept = sqlite3_malloc64(sizeof *kept + request->words.size);
  if (!kept)
    return;
  const uint8_t *words = memcpy(kept + 1, request->words.bytes, request->words.size);
  *kept = (Settings){true, request->k, {words, request->words.size}};
  sqlite3_set_auxdata(context, k_at, kept, sqlite3_free);
}

static void kept_pattern_free(void *auxdata) {
  KeptPattern *kept = auxdata;
  cached_pattern_free(kept->compiled);
  pattern_cache_trim(&kept->connection->patterns);
  connection_release(kept->connection);
  sqlite3_free(kept);
}

static void keep_pattern(sqlite3_context *context, Connection *connection, bool blob) {
  KeptPattern *kept = sqlite3_malloc64(sizeof *kept);
  if (!kept)
    return;
  connection->holders++;
  CachedPattern *compiled = pattern_cache_release(&connection->patterns);
  const bool for_bytes = !reads_utf8(compiled->request.implied);
  *kept = (KeptPattern){!for_bytes, for_bytes == blob, connection, compiled};
  sqlite3_set_auxdata(context, PATTERN_AT, kept, kept_pattern_free); // may free it at once
}

static void keep_if_constant(sqlite3_context *context, Connection *connection, int argc, int k_at,
                             bool blob) {
  static const KeptPattern no_pattern = {.connection = NULL};
  static const Settings no_settings = {.known = false};
  const bool same_k = is_constant(context, argc, k_at, &no_settings);
  const bool same_options = is_constant(context, argc, k_at + 1, &no_settings);
  // SQLite searches auxdata from the newest on, and this one is asked for on every row.
  const bool same_pattern = is_constant(context, argc, PATTERN_AT, &no_pattern);
  if (same_pattern && same_k && same_options)
    keep_pattern(context, connection, blob);
  else if (same_k && same_options && k_at < argc)
    keep_settings(context, k_at, &connection->patterns.latest->request);
}

// Finds out, over two of its calls, which arguments are constant, and keeps the latest pattern or
// its Settings. Then drops what is too large to stay with the connection.
static NEVER_INLINE void review_call(sqlite3_context *context, Connection *connection, int argc,
                                     int k_at, bool blob) {
  // Asking costs an allocation. With a prime, each of a statement's calls gets its turn.
  enum { CALLS_BETWEEN_ASKING = 61 };
  PatternCache *cache = &connection->patterns;
  const bool heavy = cached_pattern_is_heavy(cache->latest);
  if (heavy || connection->calls_until_asking >= CALLS_BETWEEN_ASKING) { // it has run out
    connection->calls_until_asking = CALLS_BETWEEN_ASKING - 1;
    keep_if_constant(context, connection, argc, k_at, blob);
  }
  if (heavy && cache->latest)
    cached_pattern_free(pattern_cache_release(cache));
  pattern_cache_trim(cache);
}

// As pattern_cache_prepare, but reads k and the options only if they are not kept.
static int prepare_call(sqlite3_context *context, int argc, sqlite3_value **argv,
                        const PatternFunction *function, PatternCache *cache, Text pattern,
                        Options implied, char **error) {
  const int k_at = function->k_at;
  const Settings *kept = argc > k_at ? sqlite3_get_auxdata(context, k_at) : NULL;
  if (kept && kept->known)
    return pattern_cache_serve(cache, &function->signature,
                               (PatternRequest){pattern, kept->words, kept->k, implied}, error);
  return pattern_cache_prepare(cache, &function->signature, pattern, implied,
                               argc > k_at ? argv[k_at] : NULL,
                               argc > k_at + 1 ? argv[k_at + 1] : NULL, error);
}

static void call_by_content(sqlite3_context *context, int argc, sqlite3_value **argv,
                            const PatternFunction *function, Text text, bool text_is_blob) {
  const int pattern_type = sqlite3_value_type(argv[PATTERN_AT]);
  if (pattern_type == SQLITE_NULL)
    return;
  Connection *connection = connection_of(context);
  PatternCache *cache = &connection->patterns;
  Text pattern;
  char *error = NULL;
  int rc = SQLITE_NOMEM;
  if (read_text(argv[PATTERN_AT], pattern_type, &pattern)) {
    const Options implied = text_is_blob && pattern_type == SQLITE_BLOB ? OPTION_BYTES : 0;
    rc = prepare_call(context, argc, argv, function, cache, pattern, implied, &error);
  }
  if (rc == SQLITE_OK) {
    function->answer(context, argv, cache, &cache->latest->pattern, text);
    if (connection->calls_until_asking-- == 0 || cache->latest->copy.capacity > LONG_PATTERN)
      review_call(context, connection, argc, function->k_at, pattern_type == SQLITE_BLOB);
  } else if (rc != SQLITE_DONE) {
    result_failure(context, rc, error);
  }
}

void call_otherwise(sqlite3_context *context, int argc, sqlite3_value **argv,
                    const PatternFunction *function, int text_type, const KeptPattern *kept) {
  if (text_type == SQLITE_NULL)
    return;
  const bool text_is_blob = text_type == SQLITE_BLOB;
  Text text;
  if (!read_text(argv[0], text_type, &text))
    sqlite3_result_error_nomem(context);
  else if (kept && (text_is_blob ? kept->serves_blob : kept->serves_text))
    function->answer(context, argv, &kept->connection->patterns, &kept->compiled->pattern, text);
  else
    call_by_content(context, argc, argv, function, text, text_is_blob);
}
