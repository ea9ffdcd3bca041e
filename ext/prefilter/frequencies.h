// Which bytes are rare, by a sample of the text itself. That serves every script alike.
#ifndef ZFUNC_FREQUENCIES_H
#define ZFUNC_FREQUENCIES_H

#include "base/text.h"
#include "simd/kernel.h"

enum { SAMPLE_SIZE = 2048 };

// Starts zeroed.
typedef struct {
  size_t sampled;
  uint16_t count[256];
} Frequencies;

static inline bool frequencies_are_known(const Frequencies *frequencies) {
  return frequencies->sampled == SAMPLE_SIZE;
}

// Counts as much of the text as the sample still lacks.
PRIVATE void frequencies_sample(Frequencies *frequencies, Text text);

// Lists the offsets of a pattern's rarest bytes, the rarest first: all, or HEAD_MAX of them.
PRIVATE void frequencies_rank(const Frequencies *frequencies, const uint8_t *bytes,
                              const uint8_t *masks, size_t length, uint32_t offsets[HEAD_MAX]);

#endif
