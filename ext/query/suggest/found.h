// A query for zsearch_highlight that marks what a search has found in one row.
#ifndef ZFUNC_FOUND_H
#define ZFUNC_FOUND_H

#include "query/expand/expansion.h"

PRIVATE void write_found(ExpandedQuery *query, size_t segment, Docid docid, int64_t id,
                         ByteList *found);

#endif
