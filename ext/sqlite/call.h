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

// Sets the result of a call whose arguments are sound and not NULL. The cache lends its matcher.
typedef void Answerer(sqlite3_context *context, sqlite3_value **argv, PatternCache *cache,
                      Pattern *pattern, Text text);

typedef struct {
  Signature signature;
  int k_at; // k's place among the arguments, if it is given
  Answerer *answer;
} PatternFunction;

enum { PATTERN_AT = 1 };

// The auxdata of a constant pattern, when k and the options are constant too.
typedef struct {
  // By the type of the text. A BLOB pattern is compiled for one of them, and a mark for neither.
  bool serves_text;
  bool serves_blob;
  Connection *connection; // held
  CachedPattern *compiled;
} KeptPattern;

// call_search for all but a TEXT and a pattern that is kept for it.
PRIVATE void call_otherwise(sqlite3_context *context, int argc, sqlite3_value **argv,
                            const PatternFunction *function, int text_type,
                            const KeptPattern *kept);

// On short rows each instruction here shows in the time of a query.
static ALWAYS_INLINE void call_search(sqlite3_context *context, int argc, sqlite3_value **argv,
                                      const PatternFunction *function) {
  const int text_type = sqlite3_value_type(argv[0]);
  if (any_null(function->k_at - 2, argv + 2))
    return;
  const KeptPattern *kept = sqlite3_get_auxdata(context, PATTERN_AT);
  Text text;
  if (!LIKELY(text_type == SQLITE_TEXT && kept && kept->serves_text))
    call_otherwise(context, argc, argv, function, text_type, kept);
  else if (LIKELY(read_text(argv[0], SQLITE_TEXT, &text)))
    function->answer(context, argv, &kept->connection->patterns, &kept->compiled->pattern, text);
  else
    sqlite3_result_error_nomem(context);
}

#endif
