// The parts of a call that seldom run.
#include "sqlite/call.h"

// Options can be any length, and a huge copy could not be interrupted.
enum { KEPT_WORDS_MAX = 256 };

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
  *kept = (KeptPattern){connection, pattern_cache_release(&connection->patterns), blob};
  sqlite3_set_auxdata(context, PATTERN_AT, kept, kept_pattern_free); // may free it at once
}

static void keep_if_constant(sqlite3_context *context, Connection *connection, int argc, int k_at,
                             bool blob) {
  static const KeptPattern no_pattern = {.connection = NULL};
  static const Settings no_settings = {.known = false};
  const bool same_pattern = is_constant(context, argc, PATTERN_AT, &no_pattern);
  const bool same_k = is_constant(context, argc, k_at, &no_settings);
  const bool same_options = is_constant(context, argc, k_at + 1, &no_settings);
  if (same_pattern && same_k && same_options)
    keep_pattern(context, connection, blob);
  else if (same_k && same_options && k_at < argc)
    keep_settings(context, k_at, &connection->patterns.latest->request);
}

void review_call(sqlite3_context *context, Connection *connection, int argc, int k_at, bool blob) {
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
