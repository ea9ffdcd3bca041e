// The scalar functions of the search box.
#include "scan/marks.h"
#include "sqlite/connection.h"
#include "sqlite/functions.h"
#include "sqlite/results.h"

// NULL if the call has its result already.
static ALWAYS_INLINE RowScorer *compiled_query(sqlite3_context *context, const char *function,
                                               sqlite3_value *query) {
  const int type = sqlite3_value_type(query);
  if (type == SQLITE_NULL)
    return NULL;
  Connection *connection = connection_of(context);
  Text typed;
  char *error = NULL;
  const int rc = read_text(query, type, &typed)
                     ? query_cache_serve(&connection->queries, &connection->patterns.host, function,
                                         typed, &error)
                     : SQLITE_NOMEM;
  if (rc == SQLITE_OK)
    return connection->queries.recent[0].scorer;
  result_failure(context, rc, error);
  return NULL;
}

static ALWAYS_INLINE void score_texts(sqlite3_context *context, RowScorer *scorer,
                                      sqlite3_value **values, Text *texts, size_t count) {
  Host *host = scorer->scanner->verifier.host;
  for (size_t i = 0; i < count; i++) {
    const int type = sqlite3_value_type(values[i]);
    if (type == SQLITE_NULL)
      texts[i] = text_of("");
    else if (!read_text(values[i], type, &texts[i]))
      host->status = STATUS_NO_MEMORY;
  }
  const double score = host->status == STATUS_OK ? row_scorer_score(scorer, texts, count) : 0;
  if (succeeded(context, host))
    sqlite3_result_double(context, score);
}

void zsearch(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (argc < 2) {
    sqlite3_result_error(
        context, "zsearch: a text or the query is missing; write zsearch(text [, text ...], query)",
        -1);
    return;
  }
  const size_t count = (size_t)argc - 1;
  RowScorer *scorer = compiled_query(context, "zsearch", argv[count]);
  if (!scorer)
    return;
  Host *host = scorer->scanner->verifier.host;
  Text few[8];
  Text *texts = count <= COUNT_OF(few) ? few : host_resize(host, NULL, count, sizeof(Text));
  if (texts)
    score_texts(context, scorer, argv, texts, count);
  else
    succeeded(context, host);
  if (texts != few)
    host_free(texts);
}

// For (text, query, open, close [, size] [, options]).
static void show_finds(sqlite3_context *context, const Signature *signature, int argc,
                       sqlite3_value **argv, bool has_size) {
  if (any_null(argc, argv))
    return;
  Text text;
  uint64_t size = 0;
  Options options = 0;
  char *error = NULL;
  int rc = read_text(argv[0], sqlite3_value_type(argv[0]), &text) ? SQLITE_OK : SQLITE_NOMEM;
  if (rc == SQLITE_OK && has_size)
    rc = read_whole_number(signature, "size", argv[4], &size, &error);
  if (rc == SQLITE_OK)
    rc = read_options_at(signature, argc, argv, 4 + has_size, &options, &error);
  if (rc != SQLITE_OK) {
    result_failure(context, rc, error);
    return;
  }
  RowScorer *scorer = compiled_query(context, signature->name, argv[1]);
  if (!scorer)
    return;
  ShownFinds finds;
  MarkupJob job = markup_of_finds(&finds, scorer->scanner, text, options);
  if (has_size)
    show_most_terms(&job, size);
  result_markup(context, scorer->scanner->verifier.host, &job, argv + 2);
}

void zsearch_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {.name = "zsearch_highlight"};
  show_finds(context, &signature, argc, argv, false);
}

void zsearch_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const Signature signature = {.name = "zsearch_snippet"};
  show_finds(context, &signature, argc, argv, true);
}
