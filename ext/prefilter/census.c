// Counts bytes, and sorts probes by those counts.
#include "prefilter/census.h"

void census_take(Census *census, Text sample) {
  const size_t size = smaller(sample.size, CENSUS_SIZE - census->taken);
  for (size_t at = 0; at < size; at++)
    census->count[sample.bytes[at]]++;
  census->taken += size;
}

unsigned census_frequency(const Census *census, uint8_t byte, uint8_t mask) {
  unsigned frequency = census->count[byte];
  for (unsigned cleared = mask; cleared; cleared = (cleared - 1) & mask)
    frequency += census->count[byte & ~cleared];
  return frequency;
}

void census_rank(const Census *census, const uint8_t *bytes, const uint8_t *masks, size_t length,
                 Probes *probes) {
  unsigned frequency[HEAD_MAX + 1];
  uint32_t rarest[HEAD_MAX + 1];
  for (size_t offset = 0; offset < length; offset++) {
    const unsigned own = census_frequency(census, bytes[offset], masks[offset]);
    size_t rank = smaller(offset, HEAD_MAX);
    for (; rank > 0 && frequency[rank - 1] > own; rank--) {
      frequency[rank] = frequency[rank - 1];
      rarest[rank] = rarest[rank - 1];
    }
    frequency[rank] = own;
    rarest[rank] = (uint32_t)offset;
  }
  for (size_t rank = 0; rank < smaller(length, HEAD_MAX); rank++) {
    probes->offset[rank] = rarest[rank];
    probes->tried.byte[rank] = bytes[rarest[rank]];
    probes->tried.mask[rank] = masks[rarest[rank]];
  }
}
