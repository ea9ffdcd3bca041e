// The Z array and the period of a text, in characters, from a Z scan of its bytes.
#ifndef ZFUNC_ZARRAY_H
#define ZFUNC_ZARRAY_H

#include "base/options.h"
#include "z/zscan.h"

// Streams the rows of zarray(). Starts zeroed, and can be started again and again.
typedef struct {
  Host *host;
  Text text;
  Text pattern;
  Options options;
  bool against_itself;
  ZPattern prefixes;
  ZScan scan;
  Buffer milestones; // the pattern's positions at fixed steps, to turn bytes into characters
  size_t next;       // the next row's offset
  size_t pos;        // the current row
  size_t z;
} ZArray;

// Without a pattern (NULL), compares the text with itself. Both must outlive the rows.
PRIVATE void zarray_start(ZArray *array, Host *host, Text text, const Text *pattern,
                          Options options);
PRIVATE bool zarray_next(ZArray *array);
PRIVATE void zarray_free(ZArray *array);

// The smallest shift at which a text agrees with itself.
PRIVATE size_t text_period(Host *host, Text text, Options options);

#endif
