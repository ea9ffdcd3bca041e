// Highlights and snippets. A highlight is a snippet of the whole text.
#ifndef ZFUNC_MARKUP_H
#define ZFUNC_MARKUP_H

#include "base/options.h"
#include "highlight/output.h"

// The ranges to mark, in the order of their starts.
typedef struct {
  void *source;
  void (*rewind)(void *source);
  bool (*next)(void *source, Range *mark);
} Marks;

// Part of a text, with markers, and with an ellipsis where it is cut.
typedef struct {
  Text text;
  Options options;
  Range shown; // between clusters
  Marks marks;
  Text open;
  Text close;
} MarkupJob;

PRIVATE void write_markup(Output *output, const void *markup_job);

#endif
