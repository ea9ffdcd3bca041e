// Each function reads its arguments, asks the core, and sets its result.
#include "sqlite/scalars.h"

#include "match/shortcuts.h"
#include "output/writers.h"
#include "sqlite/call.h"
#include "sqlite/results.h"
#include "z/zarray.h"

static Host host_of_call(sqlite3_context *context) {
  return host_of(sqlite3_context_db_handle(context), sqlite3_user_data(context));
}

static ALWAYS_INLINE Matcher *start_search(CachedPattern *compiled, Text text) {
  PatternCache *cache = compiled->cache;
  matcher_start(&cache->matcher, &cache->host, &compiled->pattern, text);
  return &cache->matcher;
}

// Reports the host's failure, if it has one.
static ALWAYS_INLINE bool succeeded(sqlite3_context *context, Host *host) {
  if (host->status == STATUS_OK)
    return true;
  result_failure(context, take_status(host), NULL);
  return false;
}

static ALWAYS_INLINE void answer_count(sqlite3_context *context, sqlite3_value **argv,
                                       CachedPattern *compiled, Text text) {
  (void)argv;
  PatternCache *cache = compiled->cache;
  const size_t count = count_matches(&cache->matcher, &cache->host, &compiled->pattern, text);
  if (succeeded(context, &compiled->cache->host))
    sqlite3_result_int64(context, (sqlite3_int64)count);
}

void zcount(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zcount", "text, pattern", 0, 0};
  call_search(context, &signature, argc, argv, 2, answer_count);
}

static ALWAYS_INLINE void answer_first(sqlite3_context *context, sqlite3_value **argv,
                                       CachedPattern *compiled, Text text) {
  (void)argv;
  PatternCache *cache = compiled->cache;
  const size_t position = first_position(&cache->matcher, &cache->host, &compiled->pattern, text);
  if (succeeded(context, &compiled->cache->host))
    sqlite3_result_int64(context, (sqlite3_int64)position);
}

void zfind_near(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zfind_near", "text, pattern", 1, 0};
  call_search(context, &signature, argc, argv, 2, answer_first);
}

static void answer_distance(sqlite3_context *context, sqlite3_value **argv, CachedPattern *compiled,
                            Text text) {
  (void)argv;
  size_t distance = 0;
  const bool found = matcher_least_distance(start_search(compiled, text), &distance);
  if (succeeded(context, &compiled->cache->host) && found)
    sqlite3_result_int64(context, (sqlite3_int64)distance);
}

void zdistance(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zdistance", "text, pattern", INT64_MAX, 0};
  call_search(context, &signature, argc, argv, 2, answer_distance);
}

static void result_markup(sqlite3_context *context, sqlite3_value **argv, MarkupJob *job) {
  const Candidates *candidates = &job->matcher->candidates;
  if (read_text(argv[2], sqlite3_value_type(argv[2]), &job->open) &&
      read_text(argv[3], sqlite3_value_type(argv[3]), &job->close))
    result_written(context, candidates->host, candidates->pattern->options, write_markup, job,
                   job->to - job->from);
  else
    sqlite3_result_error_nomem(context);
}

static void answer_highlight(sqlite3_context *context, sqlite3_value **argv,
                             CachedPattern *compiled, Text text) {
  MarkupJob job = {.matcher = start_search(compiled, text), .to = text.size};
  result_markup(context, argv, &job);
}

void zhighlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zhighlight", "text, pattern, open, close", 0, OPTION_CYCLIC};
  call_search(context, &signature, argc, argv, 4, answer_highlight);
}

static const Signature ZSNIPPET = {"zsnippet", "text, pattern, open, close, context", 0,
                                   OPTION_CYCLIC};

static void answer_snippet(sqlite3_context *context, sqlite3_value **argv, CachedPattern *compiled,
                           Text text) {
  MarkupJob job = {.matcher = start_search(compiled, text)};
  uint64_t characters = 0;
  char *error = NULL;
  const int rc = read_whole_number(&ZSNIPPET, "context", argv[4], &characters, &error);
  if (rc != SQLITE_OK)
    result_failure(context, rc, error);
  else if (frame_snippet(&job, characters))
    result_markup(context, argv, &job);
  else
    succeeded(context, &compiled->cache->host);
}

void zsnippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  call_search(context, &ZSNIPPET, argc, argv, 5, answer_snippet);
}

// Reads the text of a call without a pattern, and adds OPTION_BYTES for a BLOB.
static int read_lone_text(sqlite3_value *value, Text *text, Options *options) {
  const int type = sqlite3_value_type(value);
  *options |= type == SQLITE_BLOB ? OPTION_BYTES : 0;
  return read_text(value, type, text) ? SQLITE_OK : SQLITE_NOMEM;
}

void zfold(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {.name = "zfold"};
  if (any_null(argc, argv))
    return;
  FoldJob job = {.options = OPTIONS_FOLDING};
  char *error = NULL;
  int rc = SQLITE_OK;
  if (argc > 1) {
    Text words;
    rc = read_text(argv[1], sqlite3_value_type(argv[1]), &words)
             ? read_options(&signature, words, &job.options, &error)
             : SQLITE_NOMEM;
  }
  if (rc == SQLITE_OK)
    rc = read_lone_text(argv[0], &job.text, &job.options);
  if (rc != SQLITE_OK) {
    result_failure(context, rc, error);
    return;
  }
  Host host = host_of_call(context);
  result_written(context, &host, job.options, write_folded, &job, job.text.size);
}

void zperiod(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (any_null(argc, argv))
    return;
  Text text;
  Options options = 0;
  if (read_lone_text(argv[0], &text, &options) != SQLITE_OK) {
    sqlite3_result_error_nomem(context);
    return;
  }
  Host host = host_of_call(context);
  const size_t period = text_period(&host, text, options);
  if (succeeded(context, &host))
    sqlite3_result_int64(context, (sqlite3_int64)period);
}
