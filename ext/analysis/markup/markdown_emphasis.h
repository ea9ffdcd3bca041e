// Pairs the runs of `*`, `_` and `~` that are markers, and drops them.
#ifndef ZFUNC_MARKDOWN_EMPHASIS_H
#define ZFUNC_MARKDOWN_EMPHASIS_H

#include "analysis/markup/markdown_roles.h"

// When so many markers or brackets are open at once, the older half of them become text.
enum { OPEN_MARKERS_MAX = 2048 };

typedef struct {
  uint32_t from; // of the part that is not yet paired
  uint32_t size;
  uint8_t marker; // 0 for `*`, 1 for `_` and 2 for `~`
  uint8_t first_size_mod_3;
  bool can_open;
  bool can_close;
} DelimiterRun;

typedef LIST_OF(DelimiterRun) DelimiterRuns;

// Notes the run that starts at an offset, and gives its end.
PRIVATE size_t add_delimiter_run(Host *host, DelimiterRuns *runs, ByteRoles *roles, Text text,
                                 size_t at);

// Pairs the runs from this offset on, and forgets them.
PRIVATE void close_emphasis(DelimiterRuns *runs, ByteRoles *roles, size_t from);

#endif
