// What one statement keeps from row to row: its compiled patterns, and the buffers of a search.
// Patterns are found by their content, so it makes no difference where their values come from.
#ifndef ZFUNC_SEARCHER_H
#define ZFUNC_SEARCHER_H

#include "core/search.h"
#include "sqlite/arguments.h"

// All that a compiled pattern depends on.
typedef struct {
  Text pattern;
  Text words; // the options, unparsed
  uint64_t k;
  bool bytes;
  bool refuses_cyclic;
} Request;

typedef struct {
  Request request; // points into `copy`
  Buffer copy;
  Pattern pattern;
} Compiled;

enum { CACHE_WAYS = 4, CACHE_SETS = 32 };

typedef struct {
  uint32_t hash[CACHE_WAYS];
  Compiled *compiled[CACHE_WAYS];
} CacheSet;

typedef struct {
  Host host;
  Compiled *latest;
  unsigned evictions;
  CacheSet sets[CACHE_SETS + 1]; // long patterns share the last, which bounds their memory
  Search search;
} Searcher;

PRIVATE Searcher *searcher_new(sqlite3 *db, const Kernel *kernel);
PRIVATE void searcher_free(void *searcher);

// The arguments of a search, none of them NULL in SQL. `k` and `options` may be absent.
typedef struct {
  Text text;
  Text pattern;
  bool bytes;
  sqlite3_value *k;
  sqlite3_value *options;
} SearchArguments;

// Checks the arguments and starts `searcher->search`. Returns as the functions of arguments.h do.
PRIVATE int searcher_start(Searcher *searcher, const Signature *signature,
                           const SearchArguments *arguments, char **error);

#endif
