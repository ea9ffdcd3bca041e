// What to mark in a row that a search has listed.
#ifndef ZFUNC_FOUND_H
#define ZFUNC_FOUND_H

#include "rank/search.h"

// Appends a query for zsearch_highlight and zsearch_snippet.
PRIVATE void write_found(Search *search, int64_t id, ByteList *found);

#endif
