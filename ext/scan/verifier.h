// Verifies whether a term matches the words at one place of a text, and how well. It knows nothing
// of rows or scores.
#ifndef ZFUNC_VERIFIER_H
#define ZFUNC_VERIFIER_H

#include "scan/find.h"
#include "scan/query.h"
#include "text/words.h"

// A text in which to look, with the memory for it.
typedef struct {
  Host *host;
  Query *query;
  Text text;
  WordMemo memo;
  Buffer scratch;
} Verifier;

// Both leave `find->kind` as it is if they find nothing. For the first it must be FIND_NOTHING.
PRIVATE void verify_exact(Verifier *verifier, size_t term, Place place, WordState before,
                          Find *find);
PRIVATE void verify_misspelt(Verifier *verifier, size_t term, Place place, WordState before,
                             Find *find);

#endif
