// The scalar functions that look for one pattern.
#include "highlight/match_marks.h"
#include "match/count.h"
#include "match/first.h"
#include "match/least_distance.h"
#include "sqlite/call.h"
#include "sqlite/functions.h"

static ALWAYS_INLINE void answer_count(sqlite3_context *context, sqlite3_value **argv,
                                       PatternCache *cache, Pattern *pattern, Text text) {
  (void)argv;
  const size_t count = matcher_count(&cache->matcher, &cache->host, pattern, text);
  if (succeeded(context, &cache->host))
    sqlite3_result_int64(context, (sqlite3_int64)count);
}

void zcount(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const PatternFunction function = {
      {"zcount", "text, pattern", 0, 0, NULL}, 2, answer_count};
  call_search(context, argc, argv, &function);
}

static ALWAYS_INLINE void answer_first(sqlite3_context *context, sqlite3_value **argv,
                                       PatternCache *cache, Pattern *pattern, Text text) {
  (void)argv;
  const size_t position = matcher_first_position(&cache->matcher, &cache->host, pattern, text);
  if (succeeded(context, &cache->host))
    sqlite3_result_int64(context, (sqlite3_int64)position);
}

void zfind_near(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const PatternFunction function = {
      {"zfind_near", "text, pattern", 1, 0, NULL}, 2, answer_first};
  call_search(context, argc, argv, &function);
}

static void answer_distance(sqlite3_context *context, sqlite3_value **argv, PatternCache *cache,
                            Pattern *pattern, Text text) {
  (void)argv;
  size_t distance = 0;
  const bool found =
      matcher_least_distance(&cache->matcher, &cache->host, pattern, text, &distance);
  if (succeeded(context, &cache->host) && found)
    sqlite3_result_int64(context, (sqlite3_int64)distance);
}

void zdistance(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const PatternFunction function = {
      {"zdistance", "text, pattern", INT64_MAX, 0, NULL}, 2, answer_distance};
  call_search(context, argc, argv, &function);
}

static const char NO_MARKS_ON_A_RING[] =
    "matches cannot be marked in a text; leave the option out, or list them with zmatches";

static void answer_highlight(sqlite3_context *context, sqlite3_value **argv, PatternCache *cache,
                             Pattern *pattern, Text text) {
  matcher_start(&cache->matcher, &cache->host, pattern, text);
  MarkupJob job = markup_of_matches(&cache->matcher);
  result_markup(context, &cache->host, &job, argv + 2);
}

void zhighlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const PatternFunction function = {
      {"zhighlight", "text, pattern, open, close", 0, OPTION_CYCLIC, NO_MARKS_ON_A_RING},
      4,
      answer_highlight};
  call_search(context, argc, argv, &function);
}

static Answerer answer_snippet;

static const PatternFunction ZSNIPPET = {
    {"zsnippet", "text, pattern, open, close, context", 0, OPTION_CYCLIC, NO_MARKS_ON_A_RING},
    5,
    answer_snippet};

static void answer_snippet(sqlite3_context *context, sqlite3_value **argv, PatternCache *cache,
                           Pattern *pattern, Text text) {
  matcher_start(&cache->matcher, &cache->host, pattern, text);
  MarkupJob job = markup_of_matches(&cache->matcher);
  uint64_t characters = 0;
  char *error = NULL;
  const int rc = read_whole_number(&ZSNIPPET.signature, "context", argv[4], &characters, &error);
  if (rc != SQLITE_OK)
    result_failure(context, rc, error);
  else if (show_best_match(&job, characters))
    result_markup(context, &cache->host, &job, argv + 2);
  else
    succeeded(context, &cache->host);
}

void zsnippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  call_search(context, argc, argv, &ZSNIPPET);
}
