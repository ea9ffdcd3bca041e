// Each function reads its arguments, asks the core, and sets its result.
#include "sqlite/scalars.h"

#include "core/position.h"
#include "core/writers.h"
#include "core/zarray.h"
#include "sqlite/results.h"
#include "sqlite/searcher.h"

// Auxdata under a negative number lasts for the whole statement, which SQLite's own JSON functions
// rely on. Were that to change, we would only compile more often. This one spells "zfun".
enum { SEARCHER_AUXDATA = -0x7A66756E };

static Host host_of_call(sqlite3_context *context) {
  return host_of(sqlite3_context_db_handle(context), sqlite3_user_data(context));
}

static NEVER_INLINE Searcher *attach_searcher(sqlite3_context *context) {
  Searcher *searcher = searcher_new(sqlite3_context_db_handle(context), sqlite3_user_data(context));
  if (!searcher)
    return NULL;
  sqlite3_set_auxdata(context, SEARCHER_AUXDATA, searcher, searcher_free); // may free it at once
  return sqlite3_get_auxdata(context, SEARCHER_AUXDATA);
}

// Starts the search of a call whose k, if given, is argv[k_at]. NULL if the result is settled.
static ALWAYS_INLINE Search *begin_search(sqlite3_context *context, const Signature *signature,
                                          int argc, sqlite3_value **argv, int k_at) {
  const int text_type = sqlite3_value_type(argv[0]);
  const int pattern_type = sqlite3_value_type(argv[1]);
  if (text_type == SQLITE_NULL || pattern_type == SQLITE_NULL || any_null(argc - 2, argv + 2))
    return NULL;
  Searcher *searcher = sqlite3_get_auxdata(context, SEARCHER_AUXDATA);
  if (!searcher)
    searcher = attach_searcher(context);
  SearchArguments arguments = {.bytes = text_type == SQLITE_BLOB && pattern_type == SQLITE_BLOB,
                               .k = argc > k_at ? argv[k_at] : NULL,
                               .options = argc > k_at + 1 ? argv[k_at + 1] : NULL};
  char *error = NULL;
  int rc = SQLITE_NOMEM;
  if (searcher && read_text(argv[0], text_type, &arguments.text) &&
      read_text(argv[1], pattern_type, &arguments.pattern))
    rc = searcher_start(searcher, signature, &arguments, &error);
  if (rc == SQLITE_OK)
    return &searcher->search;
  result_failure(context, rc, error);
  return NULL;
}

// Reports the host's failure, if it has one.
static ALWAYS_INLINE bool succeeded(sqlite3_context *context, Host *host) {
  if (host->status == STATUS_OK)
    return true;
  result_failure(context, take_status(host), NULL);
  return false;
}

void zcount(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zcount", "text, pattern", 0, false};
  Search *search = begin_search(context, &signature, argc, argv, 2);
  if (!search)
    return;
  const uint64_t count = search_count(search);
  if (succeeded(context, search->screen.host))
    sqlite3_result_int64(context, (sqlite3_int64)count);
}

void zfind_near(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zfind_near", "text, pattern", 1, false};
  Search *search = begin_search(context, &signature, argc, argv, 2);
  if (!search)
    return;
  const Screen *screen = &search->screen;
  Match match;
  size_t position = 0;
  if (search_next(search, &match)) {
    const Text up_to_match = {screen->text.bytes, match.start + 1};
    position = count_positions(screen->host, up_to_match, screen->pattern->options);
  }
  if (succeeded(context, screen->host))
    sqlite3_result_int64(context, (sqlite3_int64)position);
}

void zdistance(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zdistance", "text, pattern", INT64_MAX, false};
  Search *search = begin_search(context, &signature, argc, argv, 2);
  if (!search)
    return;
  size_t distance = 0;
  const bool found = search_least_distance(search, &distance);
  if (succeeded(context, search->screen.host) && found)
    sqlite3_result_int64(context, (sqlite3_int64)distance);
}

// Sets up the marking of a whole text. False if the result is settled.
static bool begin_markup(sqlite3_context *context, const Signature *signature, int argc,
                         sqlite3_value **argv, int k_at, MarkupJob *job) {
  job->search = begin_search(context, signature, argc, argv, k_at);
  if (!job->search)
    return false;
  job->from = 0;
  job->to = job->search->screen.text.size;
  if (read_text(argv[2], sqlite3_value_type(argv[2]), &job->open) &&
      read_text(argv[3], sqlite3_value_type(argv[3]), &job->close))
    return true;
  sqlite3_result_error_nomem(context);
  return false;
}

static void result_markup(sqlite3_context *context, const MarkupJob *job) {
  const Screen *screen = &job->search->screen;
  result_written(context, screen->host, screen->pattern->options, write_markup, job,
                 job->to - job->from);
}

void zhighlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zhighlight", "text, pattern, open, close", 0, true};
  MarkupJob job;
  if (begin_markup(context, &signature, argc, argv, 4, &job))
    result_markup(context, &job);
}

void zsnippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {"zsnippet", "text, pattern, open, close, context", 0, true};
  MarkupJob job;
  if (!begin_markup(context, &signature, argc, argv, 5, &job))
    return;
  uint64_t characters = 0;
  char *error = NULL;
  const int rc = read_whole_number(&signature, "context", argv[4], &characters, &error);
  if (rc != SQLITE_OK)
    result_failure(context, rc, error);
  else if (frame_snippet(&job, characters))
    result_markup(context, &job);
  else
    succeeded(context, job.search->screen.host);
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
