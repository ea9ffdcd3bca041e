// Highlights and snippets. A highlight is a snippet of the whole text.
#ifndef ZFUNC_MARKUP_H
#define ZFUNC_MARKUP_H

#include "base/options.h"
#include "highlight/output.h"
#include "text/clusters.h"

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

// What gets markers: the marks, widened to whole clusters and merged where they overlap.
typedef struct {
  const MarkupJob *job;
  // Starts and ends each rise, so each have their own cursor in the text.
  Clusters at_starts;
  Clusters at_ends;
  size_t end; // of the last span
  bool has_mark;
  Range mark; // the first one of the next span
} MarkedSpans;

PRIVATE void marked_spans_start(MarkedSpans *spans, Host *host, const MarkupJob *job);
PRIVATE bool marked_spans_next(MarkedSpans *spans, Range *span);

PRIVATE void write_markup(Output *output, const void *markup_job);

#endif
