// Results of scalar functions and of table columns.
#include "sqlite/results.h"

#include "sqlite/arguments.h"

void result_failure(sqlite3_context *context, int rc, char *message) {
  if (rc == SQLITE_NOMEM)
    sqlite3_result_error_nomem(context);
  else if (rc == SQLITE_TOOBIG)
    sqlite3_result_error_toobig(context);
  else if (message)
    sqlite3_result_error(context, message, -1);
  else
    sqlite3_result_error_code(context, rc);
  sqlite3_free(message);
}

void result_string(sqlite3_context *context, Text text, bool blob,
                   sqlite3_destructor_type destructor) {
  if (blob)
    sqlite3_result_blob(context, text.bytes, (int)text.size, destructor);
  else
    sqlite3_result_text(context, (const char *)text.bytes, (int)text.size, destructor);
}

void result_written(sqlite3_context *context, Host *host, Options options, Writer *writer,
                    const void *job, size_t guess) {
  const int limit = sqlite3_limit(host->connection, SQLITE_LIMIT_LENGTH, -1);
  Text text = {NULL, 0};
  uint8_t small[OUTPUT_SMALL + 1]; // SQLite copies it into memory that it keeps from row to row
  text.bytes = output_build(host, writer, job, guess, (size_t)limit, small, &text.size);
  if (text.bytes)
    result_string(context, text, !reads_utf8(options),
                  text.bytes == small ? SQLITE_TRANSIENT : sqlite3_free);
  else
    result_failure(context, take_status(host), NULL);
}

void result_matched(sqlite3_context *context, Host *host, Text text, Options options, Match match) {
  const RingJob job = {text, match};
  if (match.end <= text.size)
    result_string(context, text_between(text, match.start, (size_t)match.end), !reads_utf8(options),
                  SQLITE_TRANSIENT);
  else
    result_written(context, host, options, write_ring_match, &job,
                   (size_t)(match.end - match.start));
}

void result_markup(sqlite3_context *context, Host *host, MarkupJob *job, sqlite3_value **markers) {
  if (!succeeded(context, host))
    return;
  if (read_text(markers[0], sqlite3_value_type(markers[0]), &job->open) &&
      read_text(markers[1], sqlite3_value_type(markers[1]), &job->close))
    result_written(context, host, job->options, write_markup, job, job->shown.to - job->shown.from);
  else
    sqlite3_result_error_nomem(context);
}
