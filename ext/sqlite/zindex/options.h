// Reads the arguments of a search.
#ifndef ZFUNC_ZINDEX_OPTIONS_H
#define ZFUNC_ZINDEX_OPTIONS_H

#include "sqlite/zindex/index.h"

#define NO_TOP UINT64_MAX

// Each returns false after a failure.

// Refuses a text that is too long.
PRIVATE bool check_query(Sql *sql, Text query);

// -1 is NO_TOP.
PRIVATE bool read_top(Sql *sql, const char *function, sqlite3_value *value, uint64_t *top);

// `*columns` is left NULL unless `in=` names some, and is for host_free in any case.
PRIVATE bool read_search_options(Index *index, Text words, SearchOptions *options, bool **columns);

#endif
