// The parts of a call that run only in a statement's first rows.
#include "sqlite/call.h"

Searcher *attach_searcher(sqlite3_context *context) {
  Searcher *searcher = searcher_new(sqlite3_context_db_handle(context), sqlite3_user_data(context));
  if (!searcher)
    return NULL;
  sqlite3_set_auxdata(context, SEARCHER_AUXDATA, searcher, searcher_free); // may free it at once
  return sqlite3_get_auxdata(context, SEARCHER_AUXDATA);
}

// Auxdata outlives a call only on a constant argument, so we leave a mark on each and look again.
void keep_if_constant(sqlite3_context *context, Searcher *searcher, int argc, int k_at, bool blob) {
  static const Compiled mark = {.searcher = NULL};
  const int watched[] = {PATTERN_AT, k_at, k_at + 1};
  bool constant = true;
  searcher->calls++;
  for (size_t i = 0; i < COUNT_OF(watched) && watched[i] < argc; i++) {
    if (!sqlite3_get_auxdata(context, watched[i])) {
      constant = false;
      sqlite3_set_auxdata(context, watched[i], (void *)&mark, NULL);
    }
  }
  if (constant) {
    Compiled *kept = searcher_release(searcher);
    kept->blob = blob;
    sqlite3_set_auxdata(context, PATTERN_AT, kept, compiled_free);
  }
}
