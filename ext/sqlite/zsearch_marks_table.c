// zsearch_marks(text, query): a row for each span that zsearch_highlight marks.
#include "scan/marks.h"
#include "sqlite/functions.h"
#include "sqlite/query_cache.h"
#include "sqlite/results.h"
#include "text/position.h"

enum { SPAN_POS, SPAN_LEN, SPAN_MATCHED, SPAN_OUTPUTS };
enum { SPAN_TEXT, SPAN_QUERY, SPAN_ARGUMENTS };

typedef struct {
  Host host;
  QueryCache queries; // not the connection's, whose scanners other calls use between our rows
  ShownFinds finds;
  MarkupJob job;
  MarkedSpans spans;
  Range span;
  Odometer odometer;
} SpanRows;

static void *span_rows_create(sqlite3 *db, const Kernel *kernel) {
  Host host = host_of(db, kernel);
  SpanRows *rows = host_zeroed(&host, 1, sizeof *rows);
  if (rows)
    rows->host = host;
  return rows;
}

static void span_rows_destroy(void *state) {
  SpanRows *rows = state;
  query_cache_free(&rows->queries);
  sqlite3_free(rows);
}

static int span_rows_start(void *state, const Argument *arguments, sqlite3_value **values,
                           char **error) {
  (void)values;
  SpanRows *rows = state;
  const int rc = query_cache_serve(&rows->queries, &rows->host, "zsearch_marks",
                                   arguments[SPAN_QUERY].text, error);
  if (rc != SQLITE_OK)
    return rc;
  rows->job = markup_of_finds(&rows->finds, rows->queries.recent[0].scorer->scanner,
                              arguments[SPAN_TEXT].text, 0);
  if (host_ok(&rows->host))
    marked_spans_start(&rows->spans, &rows->host, &rows->job);
  rows->odometer = (Odometer){0};
  return take_status(&rows->host);
}

static int span_rows_next(void *state) {
  SpanRows *rows = state;
  const bool found = marked_spans_next(&rows->spans, &rows->span);
  return row_or_status(&rows->host, found);
}

static void span_rows_column(void *state, sqlite3_context *context, int column) {
  SpanRows *rows = state;
  const Text text = rows->job.text;
  const Text matched = text_between(text, rows->span.from, rows->span.to);
  if (column == SPAN_POS)
    sqlite3_result_int64(context, (sqlite3_int64)odometer_read(&rows->host, &rows->odometer, text,
                                                               0, rows->span.from));
  else if (column == SPAN_LEN)
    sqlite3_result_int64(context, (sqlite3_int64)count_positions(&rows->host, matched, 0));
  else
    result_string(context, matched, false, SQLITE_TRANSIENT);
}

const TableKind *zsearch_marks_table(void) {
  static const TableKind kind = {
      .name = "zsearch_marks",
      .schema = "CREATE TABLE x(pos INTEGER, len INTEGER, matched,"
                " z_text BLOB HIDDEN, z_query BLOB HIDDEN)",
      .usage = "zsearch_marks(text, query)",
      .outputs = SPAN_OUTPUTS,
      .arguments = SPAN_ARGUMENTS,
      .required = 2,
      .create = span_rows_create,
      .destroy = span_rows_destroy,
      .start = span_rows_start,
      .next = span_rows_next,
      .column = span_rows_column,
  };
  return &kind;
}
