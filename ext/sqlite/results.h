// Hands strings and errors to SQLite.
#ifndef ZFUNC_RESULTS_H
#define ZFUNC_RESULTS_H

#include "base/options.h"
#include "highlight/markup.h"
#include "highlight/writers.h"
#include "sqlite/api.h"

// Frees `message`, which goes with SQLITE_ERROR and is NULL otherwise.
PRIVATE void result_failure(sqlite3_context *context, int rc, char *message);

// Reports the host's failure, if it has one.
static ALWAYS_INLINE bool succeeded(sqlite3_context *context, Host *host) {
  if (LIKELY(host->status == STATUS_OK))
    return true;
  result_failure(context, take_status(host), NULL);
  return false;
}

// TEXT, or a BLOB if `blob`.
PRIVATE void result_string(sqlite3_context *context, Text text, bool blob,
                           sqlite3_destructor_type destructor);

// The string that a writer makes, or its failure.
PRIVATE void result_written(sqlite3_context *context, Host *host, Options options, Writer *writer,
                            const void *job, size_t guess);

// The text of a match, which may go round the end of a ring.
PRIVATE void result_matched(sqlite3_context *context, Host *host, Text text, Options options,
                            Match match);

// The marked text, with the two markers from these arguments.
PRIVATE void result_markup(sqlite3_context *context, Host *host, MarkupJob *job,
                           sqlite3_value **markers);

#endif
