// The Z algorithm: how far the text from each position on agrees with the start of a pattern.
//
// A scan remembers the agreement that reaches farthest right, its box. Inside the box the text
// repeats the pattern, so the pattern's own Z array tells what is there without reading it again.
// Positions must rise but may skip, and all the answers of one scan cost O(text + pattern).
#ifndef ZFUNC_ZSCAN_H
#define ZFUNC_ZSCAN_H

#include "base/host.h"

typedef struct {
  size_t left;
  size_t right;
} ZBox;

// A pattern with its Z array, which is computed only as far as a scan asks for it. On most texts
// that is never.
typedef struct {
  const uint8_t *bytes;
  size_t length;       // in elements
  unsigned size_shift; // an element has 1 << size_shift bytes
  uint32_t **pages;    // in pages, because SQLite allocates less than 2 GB at a time
  size_t known;        // entries 1 to `known` are there
  ZBox box;            // of the scan that fills them
} ZPattern;

typedef struct {
  ZPattern *pattern;
  const uint8_t *text; // elements as in the pattern
  size_t length;
  ZBox box;
} ZScan;

static inline ZPattern zpattern_of_bytes(const uint8_t *bytes, size_t length) {
  return (ZPattern){.bytes = bytes, .length = length};
}

static inline ZPattern zpattern_of_symbols(const uint32_t *symbols, size_t length) {
  return (ZPattern){.bytes = (const uint8_t *)symbols, .length = length, .size_shift = 2};
}

PRIVATE void zpattern_free(ZPattern *pattern);

static inline void zscan_start(ZScan *scan, ZPattern *pattern, const void *text, size_t length) {
  scan->pattern = pattern;
  scan->text = text;
  scan->length = length;
  scan->box.left = scan->box.right = 0;
}

// The length of the common prefix of the pattern and the text from `at` on.
PRIVATE size_t zscan_at(Host *host, ZScan *scan, size_t at);

#endif
