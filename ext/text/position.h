// Turns byte offsets into the positions that users see.
//
// As in SQLite's instr(), the first byte of a text is at position 1, and each later byte outside
// 80-BF starts a new position. Under OPTION_BYTES every byte does.
#ifndef ZFUNC_POSITION_H
#define ZFUNC_POSITION_H

#include "base/host.h"
#include "base/options.h"
#include "simd/kernel.h"

// How many positions a stretch of text spans.
static inline size_t count_positions(const Host *host, Text stretch, Options options) {
  if (!reads_utf8(options) || stretch.size <= 1)
    return stretch.size;
  return 1 + host->kernel->count_leads(stretch.bytes + 1, stretch.size - 1);
}

// Counts on from the last offset, so that a rising series costs one pass over the text.
typedef struct {
  size_t offset;
  size_t passed;      // positions before that of `offset`
  size_t ring_length; // 0 until needed
} Odometer;

// The position of a byte. Past the end of the text, offsets and positions go round it again.
static inline uint64_t odometer_read(const Host *host, Odometer *odometer, Text text,
                                     Options options, uint64_t offset) {
  const uint64_t laps = offset < text.size ? 0 : offset / larger(text.size, 1);
  offset -= laps * text.size;
  if (laps && !odometer->ring_length)
    odometer->ring_length = count_positions(host, text, options);
  if (offset < odometer->offset)
    odometer->offset = odometer->passed = 0;
  const Text stretch = {text.bytes + odometer->offset, (size_t)offset - odometer->offset + 1};
  odometer->passed += count_positions(host, stretch, options) - 1;
  odometer->offset = (size_t)offset;
  return laps * odometer->ring_length + odometer->passed + 1;
}

#endif
