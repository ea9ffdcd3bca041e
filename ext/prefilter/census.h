// Which bytes are rare, read off the text itself. That serves every script alike.
#ifndef ZFUNC_CENSUS_H
#define ZFUNC_CENSUS_H

#include "base/text.h"
#include "simd/kernel.h"

enum { CENSUS_SIZE = 2048 };

// Starts zeroed.
typedef struct {
  size_t taken;
  uint16_t count[256];
} Census;

static inline bool census_is_complete(const Census *census) {
  return census->taken == CENSUS_SIZE;
}

// Counts as much of the sample as it still needs.
PRIVATE void census_take(Census *census, Text sample);

// How many of the counted bytes agree with this one.
PRIVATE unsigned census_frequency(const Census *census, uint8_t byte, uint8_t mask);

// Makes the probes try the rarest bytes of a pattern first.
PRIVATE void census_rank(const Census *census, const uint8_t *bytes, const uint8_t *masks,
                         size_t length, Probes *probes);

#endif
