// The query for "did you mean".
#ifndef ZFUNC_CORRECTED_H
#define ZFUNC_CORRECTED_H

#include "query/expand/expansion.h"

// Writes the query with its misspelt words replaced, or nothing if it has none.
PRIVATE void write_corrected(ExpandedQuery *query, ByteList *corrected);

#endif
