// The parts of a call that run only in a statement's first rows.
#include "sqlite/call.h"

// Options can be any length, and a huge copy could not be interrupted.
enum { KEPT_WORDS_MAX = 256 };

PatternCache *attach_searcher(sqlite3_context *context) {
  PatternCache *cache =
      pattern_cache_new(sqlite3_context_db_handle(context), sqlite3_user_data(context));
  if (!cache)
    return NULL;
  sqlite3_set_auxdata(context, SEARCHER_AUXDATA, cache, pattern_cache_free); // may free it at once
  return sqlite3_get_auxdata(context, SEARCHER_AUXDATA);
}

// Auxdata outlives a call only on a constant argument, so we leave a mark and look again.
static bool is_constant(sqlite3_context *context, int argc, int at, const void *mark) {
  if (at >= argc || sqlite3_get_auxdata(context, at))
    return true;
  sqlite3_set_auxdata(context, at, (void *)mark, NULL);
  return false;
}

// Without the memory for this, each call goes on reading its arguments.
static void keep_settings(sqlite3_context *context, int k_at, const Request *request) {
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

void keep_if_constant(sqlite3_context *context, PatternCache *cache, int argc, int k_at,
                      bool blob) {
  static const CachedPattern no_pattern = {.cache = NULL};
  static const Settings no_settings = {.known = false};
  cache->calls++;
  const bool same_pattern = is_constant(context, argc, PATTERN_AT, &no_pattern);
  const bool same_k = is_constant(context, argc, k_at, &no_settings);
  const bool same_options = is_constant(context, argc, k_at + 1, &no_settings);
  if (!same_k || !same_options)
    return;
  if (same_pattern) {
    CachedPattern *kept = pattern_cache_release(cache);
    kept->blob = blob;
    sqlite3_set_auxdata(context, PATTERN_AT, kept, cached_pattern_free);
  } else if (k_at < argc) {
    keep_settings(context, k_at, &cache->latest->request);
  }
}
