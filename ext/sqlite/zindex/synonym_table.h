// Reads the table or view that an index takes its synonyms from.
#ifndef ZFUNC_ZINDEX_SYNONYM_TABLE_H
#define ZFUNC_ZINDEX_SYNONYM_TABLE_H

#include "sqlite/zindex/index.h"

// The list as it is now. NULL if the index has none, or on failure.
PRIVATE const Synonyms *present_synonyms(Index *index);

#endif
