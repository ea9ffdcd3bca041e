// What the person may have meant to type.
#ifndef ZFUNC_CORRECTED_H
#define ZFUNC_CORRECTED_H

#include "rank/search.h"

// Appends the query with its misspelt words mended. False if it has none.
PRIVATE bool write_corrected(Search *search, ByteList *corrected);

#endif
