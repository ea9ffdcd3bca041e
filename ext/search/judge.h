// Judges whether a term matches the words at one place of a text, and how well. It knows nothing of
// rows or scores.
#ifndef ZFUNC_JUDGE_H
#define ZFUNC_JUDGE_H

#include "search/find.h"
#include "search/query.h"
#include "text/words.h"

// A text in which to look, with the memory for it.
typedef struct {
  Host *host;
  Query *query;
  Text text;
  WordMemo memo;
  Buffer scratch;
} Scene;

// Both leave `find->kind` as it is if they find nothing. For the first it must be FIND_NOTHING.
PRIVATE void judge_exact(Scene *scene, size_t term, Place place, WordState before, Find *find);
PRIVATE void judge_misspelt(Scene *scene, size_t term, Place place, WordState before, Find *find);

#endif
