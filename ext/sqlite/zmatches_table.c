// zmatches(text, pattern [, k [, options]]): a row for each step of the match iterator.
#include "sqlite/functions.h"
#include "sqlite/pattern_cache.h"
#include "sqlite/results.h"
#include "text/position.h"

enum { MATCH_POS, MATCH_LEN, MATCH_DISTANCE, MATCH_MATCHED, MATCH_OUTPUTS };
enum { MATCH_TEXT, MATCH_PATTERN, MATCH_K, MATCH_OPTIONS, MATCH_ARGUMENTS };

typedef struct {
  PatternCache cache;
  Match match;
  // Starts and ends each rise from row to row, so neither is ever counted from the top again.
  Odometer starts;
  Odometer ends;
} MatchRows;

static void *matches_create(sqlite3 *db, const Kernel *kernel) {
  Host host = host_of(db, kernel);
  MatchRows *rows = host_zeroed(&host, 1, sizeof *rows);
  if (rows)
    rows->cache.host = host;
  return rows;
}

static void matches_destroy(void *state) {
  MatchRows *rows = state;
  pattern_cache_free(&rows->cache);
  sqlite3_free(rows);
}

static int matches_start(void *state, const Argument *arguments, sqlite3_value **values,
                         char **error) {
  static const Signature signature = {"zmatches", "text, pattern", 0, 0, NULL};
  MatchRows *rows = state;
  const Argument *text = &arguments[MATCH_TEXT];
  const Argument *pattern = &arguments[MATCH_PATTERN];
  const bool bytes = text->type == SQLITE_BLOB && pattern->type == SQLITE_BLOB;
  const int rc =
      pattern_cache_prepare(&rows->cache, &signature, pattern->text, bytes ? OPTION_BYTES : 0,
                            values[MATCH_K], values[MATCH_OPTIONS], error);
  if (rc == SQLITE_OK)
    matcher_start_listing(&rows->cache.matcher, &rows->cache.host, &rows->cache.latest->pattern,
                          text->text);
  rows->starts = rows->ends = (Odometer){0};
  return rc;
}

static int matches_next(void *state) {
  MatchRows *rows = state;
  const bool found = matcher_next(&rows->cache.matcher, &rows->match);
  return row_or_status(&rows->cache.host, found);
}

static sqlite3_int64 position_at(const Matcher *matcher, Odometer *odometer, uint64_t offset) {
  return (sqlite3_int64)odometer_read(matcher_host(matcher), odometer, matcher_text(matcher),
                                      matcher->pattern->options, offset);
}

static void matches_column(void *state, sqlite3_context *context, int column) {
  MatchRows *rows = state;
  const Matcher *matcher = &rows->cache.matcher;
  switch (column) {
  case MATCH_POS:
    sqlite3_result_int64(context, position_at(matcher, &rows->starts, rows->match.start));
    break;
  case MATCH_LEN:
    sqlite3_result_int64(context, position_at(matcher, &rows->ends, rows->match.end - 1) -
                                      position_at(matcher, &rows->starts, rows->match.start) + 1);
    break;
  case MATCH_DISTANCE:
    sqlite3_result_int64(context, (sqlite3_int64)rows->match.distance);
    break;
  case MATCH_MATCHED:
    result_matched(context, matcher_host(matcher), matcher_text(matcher), matcher->pattern->options,
                   rows->match);
    break;
  case MATCH_OUTPUTS + MATCH_K:
    sqlite3_result_int64(context, 0);
    break;
  default:
    sqlite3_result_text(context, "", 0, SQLITE_STATIC);
  }
}

const TableKind *zmatches_table(void) {
  static const TableKind kind = {
      .name = "zmatches",
      .schema =
          "CREATE TABLE x(pos INTEGER, len INTEGER, distance INTEGER, matched,"
          " z_text BLOB HIDDEN, z_pattern BLOB HIDDEN, z_k NUMERIC HIDDEN, z_options BLOB HIDDEN)",
      .usage = "zmatches(text, pattern [, k [, options]])",
      .outputs = MATCH_OUTPUTS,
      .arguments = MATCH_ARGUMENTS,
      .required = 2,
      .create = matches_create,
      .destroy = matches_destroy,
      .start = matches_start,
      .next = matches_next,
      .column = matches_column,
  };
  return &kind;
}
