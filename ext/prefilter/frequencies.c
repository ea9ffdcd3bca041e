// Counts bytes, and sorts a pattern's positions by those counts.
#include "prefilter/frequencies.h"

void frequencies_sample(Frequencies *frequencies, Text text) {
  const size_t size = smaller(text.size, SAMPLE_SIZE - frequencies->sampled);
  for (size_t at = 0; at < size; at++)
    frequencies->count[text.bytes[at]]++;
  frequencies->sampled += size;
}

// How many of the sampled bytes agree with this one.
static unsigned frequency_of(const Frequencies *frequencies, uint8_t byte, uint8_t mask) {
  unsigned frequency = frequencies->count[byte];
  for (unsigned cleared = mask; cleared; cleared = (cleared - 1) & mask)
    frequency += frequencies->count[byte & ~cleared];
  return frequency;
}

void frequencies_rank(const Frequencies *frequencies, const uint8_t *bytes, const uint8_t *masks,
                      size_t length, uint32_t offsets[HEAD_MAX]) {
  unsigned frequency[HEAD_MAX + 1];
  uint32_t rarest[HEAD_MAX + 1];
  for (size_t offset = 0; offset < length; offset++) {
    const unsigned own = frequency_of(frequencies, bytes[offset], masks[offset]);
    size_t rank = smaller(offset, HEAD_MAX);
    for (; rank > 0 && frequency[rank - 1] > own; rank--) {
      frequency[rank] = frequency[rank - 1];
      rarest[rank] = rarest[rank - 1];
    }
    frequency[rank] = own;
    rarest[rank] = (uint32_t)offset;
  }
  memcpy(offsets, rarest, smaller(length, HEAD_MAX) * sizeof *offsets);
}
