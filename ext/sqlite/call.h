// Finds the compiled pattern for a call of a scalar function, and has the call answered.
//
// Any call can find its pattern in the connection's cache, by content. A call whose pattern, k and
// options are all constant takes it from there into its own auxdata, and stops reading them. If
// only k and the options are, it keeps those. SQLite may drop auxdata at any time, as it does after
// each firing of a trigger, and that only costs the look-up.
#ifndef ZFUNC_CALL_H
#define ZFUNC_CALL_H

#include "sqlite/connection.h"
#include "sqlite/results.h"

// Sets the result of a call whose arguments are sound and not NULL. The matcher has been started.
typedef void Answer(sqlite3_context *context, sqlite3_value **argv, Matcher *matcher);

enum { PATTERN_AT = 1 };

// The auxdata of a constant pattern, when k and the options are constant too.
typedef struct {
  Connection *connection; // held; NULL if this is only a mark
  CachedPattern *compiled;
  bool blob; // the pattern's type
} KeptPattern;

// The auxdata of a constant k, when the options are constant too.
typedef struct {
  bool known; // or else this is only a mark
  uint64_t k;
  Text words;
} Settings;

// Finds out, over two of its calls, which arguments are constant, and keeps the latest pattern or
// its Settings. Then drops what is too large to stay with the connection.
PRIVATE void review_call(sqlite3_context *context, Connection *connection, int argc, int k_at,
                         bool blob);

static ALWAYS_INLINE void answer_with(sqlite3_context *context, sqlite3_value **argv,
                                      PatternCache *cache, CachedPattern *compiled, Text text,
                                      Answer *answer) {
  matcher_start(&cache->matcher, &cache->host, &compiled->pattern, text);
  answer(context, argv, &cache->matcher);
}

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
  Connection *connection = connection_of(context);
  PatternCache *cache = &connection->patterns;
  Text pattern;
  char *error = NULL;
  int rc = SQLITE_NOMEM;
  if (read_text(argv[PATTERN_AT], pattern_type, &pattern)) {
    const Options implied = text_is_blob && pattern_type == SQLITE_BLOB ? OPTION_BYTES : 0;
    rc = prepare_call(context, signature, argc, argv, k_at, cache, pattern, implied, &error);
  }
  if (rc == SQLITE_OK) {
    answer_with(context, argv, cache, cache->latest, text, answer);
    if (connection->calls_until_asking-- == 0 || cache->latest->copy.capacity > LONG_PATTERN)
      review_call(context, connection, argc, k_at, pattern_type == SQLITE_BLOB);
  } else if (rc != SQLITE_DONE) {
    result_failure(context, rc, error);
  }
}

// Auxdata may be only a mark, or be compiled for the other type of text.
static ALWAYS_INLINE bool serves(const KeptPattern *kept, bool text_is_blob) {
  return kept && kept->connection &&
         reads_utf8(kept->compiled->request.implied) != (text_is_blob && kept->blob);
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
  const KeptPattern *kept = sqlite3_get_auxdata(context, PATTERN_AT);
  const bool text_is_blob = text_type == SQLITE_BLOB;
  if (serves(kept, text_is_blob))
    answer_with(context, argv, &kept->connection->patterns, kept->compiled, text, answer);
  else
    call_by_content(context, signature, argc, argv, k_at, answer, text, text_is_blob);
}

#endif
