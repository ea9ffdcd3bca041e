// A query's finds as marks, for zsearch_highlight and zsearch_snippet.
#ifndef ZFUNC_MARKS_H
#define ZFUNC_MARKS_H

#include "highlight/markup.h"
#include "scan/scanner.h"

typedef struct {
  Scanner *scanner;
  Text text;
  size_t from; // the offset before which nothing is marked
  bool has_good_find[TERMS_MAX];
} ShownFinds;

// Shows the whole text. `finds` must outlive the job, whose markers are left to fill in.
PRIVATE MarkupJob markup_of_finds(ShownFinds *finds, Scanner *scanner, Text text, Options options);

// Shows only the `size` characters that hold the most terms.
PRIVATE void show_most_terms(MarkupJob *job, uint64_t size);

#endif
