// Finds the compiled pattern for a call of a scalar function, and has the call answered.
//
// Any call can find its pattern in the statement's PatternCache, by content. A call whose pattern,
// k and options are all constant takes it from there into its own auxdata, and stops reading them.
// If only k and the options are, it keeps those.
#ifndef ZFUNC_CALL_H
#define ZFUNC_CALL_H

#include "sqlite/pattern_cache.h"
#include "sqlite/results.h"

// Sets the result of a call whose arguments are sound and not NULL.
typedef void Answer(sqlite3_context *context, sqlite3_value **argv, CachedPattern *compiled,
                    Text text);

enum {
  PATTERN_AT = 1,
  // Auxdata under a negative number lasts for the whole statement, which SQLite's own JSON
  // functions rely on too. This one spells "zfun".
  SEARCHER_AUXDATA = -0x7A66756E,
  // Setting auxdata costs an allocation, so a statement soon stops looking for constants.
  CALLS_THAT_ASK = 32,
};

// The auxdata of a constant k, when the options are constant too.
typedef struct {
  bool known; // or else this is only a mark
  uint64_t k;
  Text words;
} Settings;

// Gives the statement a PatternCache. NULL if it cannot keep one.
PRIVATE PatternCache *attach_searcher(sqlite3_context *context);

// Finds out, over two calls, which arguments are constant, and keeps `cache->latest` or its
// Settings.
PRIVATE void keep_if_constant(sqlite3_context *context, PatternCache *cache, int argc, int k_at,
                              bool blob);

// As pattern_cache_prepare, but reads k and the options only if they are not kept.
static ALWAYS_INLINE int prepare_call(sqlite3_context *context, const Signature *signature,
                                      int argc, sqlite3_value **argv, int k_at, PatternCache *cache,
                                      Text pattern, Options implied, char **error) {
  const Settings *kept = argc > k_at ? sqlite3_get_auxdata(context, k_at) : NULL;
  if (kept && kept->known)
    return pattern_cache_serve(cache, signature, (Request){pattern, kept->words, kept->k, implied},
                               error);
  return pattern_cache_prepare(cache, signature, pattern, implied, argc > k_at ? argv[k_at] : NULL,
                               argc > k_at + 1 ? argv[k_at + 1] : NULL, error);
}

static ALWAYS_INLINE void call_by_content(sqlite3_context *context, const Signature *signature,
                                          int argc, sqlite3_value **argv, int k_at, Answer *answer,
                                          Text text, bool text_is_blob) {
  const int pattern_type = sqlite3_value_type(argv[PATTERN_AT]);
  if (pattern_type == SQLITE_NULL)
    return;
  PatternCache *cache = sqlite3_get_auxdata(context, SEARCHER_AUXDATA);
  PatternCache *temporary = NULL;
  if (!cache)
    cache = attach_searcher(context);
  if (!cache) // with STAT4, the planner makes calls that have no statement to keep data in
    cache = temporary =
        pattern_cache_new(sqlite3_context_db_handle(context), sqlite3_user_data(context));
  Text pattern;
  char *error = NULL;
  int rc = SQLITE_NOMEM;
  if (cache && read_text(argv[PATTERN_AT], pattern_type, &pattern)) {
    const Options implied = text_is_blob && pattern_type == SQLITE_BLOB ? OPTION_BYTES : 0;
    rc = prepare_call(context, signature, argc, argv, k_at, cache, pattern, implied, &error);
  }
  if (rc == SQLITE_OK) {
    answer(context, argv, cache->latest, text);
    if (cache->calls < CALLS_THAT_ASK && !temporary)
      keep_if_constant(context, cache, argc, k_at, pattern_type == SQLITE_BLOB);
  } else if (rc != SQLITE_DONE) {
    result_failure(context, rc, error);
  }
  if (temporary)
    pattern_cache_free(temporary);
}

// Auxdata may be only a mark, which has no cache, or be compiled for the other type of text.
static ALWAYS_INLINE bool serves(const CachedPattern *kept, bool text_is_blob) {
  return kept && kept->cache && reads_utf8(kept->request.implied) != (text_is_blob && kept->blob);
}

// For a function whose k, if given, is argv[k_at].
static ALWAYS_INLINE void call_search(sqlite3_context *context, const Signature *signature,
                                      int argc, sqlite3_value **argv, int k_at, Answer *answer) {
  const int text_type = sqlite3_value_type(argv[0]);
  if (text_type == SQLITE_NULL || any_null(k_at - 2, argv + 2))
    return;
  Text text;
  if (!read_text(argv[0], text_type, &text)) {
    sqlite3_result_error_nomem(context);
    return;
  }
  CachedPattern *kept = sqlite3_get_auxdata(context, PATTERN_AT);
  const bool text_is_blob = text_type == SQLITE_BLOB;
  if (serves(kept, text_is_blob))
    answer(context, argv, kept, text);
  else
    call_by_content(context, signature, argc, argv, k_at, answer, text, text_is_blob);
}

#endif
