// The scalar functions that look for one pattern.
#include "output/match_marks.h"
#include "sqlite/call.h"
#include "sqlite/functions.h"

static ALWAYS_INLINE void answer_count(sqlite3_context *context, sqlite3_value **argv,
                                       Matcher *matcher) {
  (void)argv;
  const size_t count = matcher_count(matcher);
  if (succeeded(context, matcher_host(matcher)))
    sqlite3_result_int64(context, (sqlite3_int64)count);
}

void zcount(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zcount", "text, pattern", 0, 0, NULL};
  call_search(context, &signature, argc, argv, 2, answer_count);
}

static ALWAYS_INLINE void answer_first(sqlite3_context *context, sqlite3_value **argv,
                                       Matcher *matcher) {
  (void)argv;
  const size_t position = matcher_first_position(matcher);
  if (succeeded(context, matcher_host(matcher)))
    sqlite3_result_int64(context, (sqlite3_int64)position);
}

void zfind_near(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zfind_near", "text, pattern", 1, 0, NULL};
  call_search(context, &signature, argc, argv, 2, answer_first);
}

static void answer_distance(sqlite3_context *context, sqlite3_value **argv, Matcher *matcher) {
  (void)argv;
  size_t distance = 0;
  const bool found = matcher_least_distance(matcher, &distance);
  if (succeeded(context, matcher_host(matcher)) && found)
    sqlite3_result_int64(context, (sqlite3_int64)distance);
}

void zdistance(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zdistance", "text, pattern", INT64_MAX, 0, NULL};
  call_search(context, &signature, argc, argv, 2, answer_distance);
}

static const char NO_MARKS_ON_A_RING[] =
    "matches cannot be marked in a text; leave the option out, or list them with zmatches";

static void answer_highlight(sqlite3_context *context, sqlite3_value **argv, Matcher *matcher) {
  MarkupJob job = markup_of_matches(matcher);
  result_markup(context, matcher_host(matcher), &job, argv + 2);
}

void zhighlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zhighlight", "text, pattern, open, close", 0, OPTION_CYCLIC,
                                      NO_MARKS_ON_A_RING};
  call_search(context, &signature, argc, argv, 4, answer_highlight);
}

static const Signature ZSNIPPET = {"zsnippet", "text, pattern, open, close, context", 0,
                                   OPTION_CYCLIC, NO_MARKS_ON_A_RING};

static void answer_snippet(sqlite3_context *context, sqlite3_value **argv, Matcher *matcher) {
  MarkupJob job = markup_of_matches(matcher);
  uint64_t characters = 0;
  char *error = NULL;
  const int rc = read_whole_number(&ZSNIPPET, "context", argv[4], &characters, &error);
  if (rc != SQLITE_OK)
    result_failure(context, rc, error);
  else if (show_best_match(&job, characters))
    result_markup(context, matcher_host(matcher), &job, argv + 2);
  else
    succeeded(context, matcher_host(matcher));
}

void zsnippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  call_search(context, &ZSNIPPET, argc, argv, 5, answer_snippet);
}
