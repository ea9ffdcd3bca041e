// The positions of a chunk of postings: the steps from each to the next, in Rice codes.
//
// They lie in blocks of their own, so a search that needs none loads none.
#ifndef ZFUNC_POSITIONS_H
#define ZFUNC_POSITIONS_H

#include "index/segment.h"

// Appends up to POSTINGS_PER_CHUNK steps, as one chunk.
PRIVATE void put_position_chunk(Host *host, ByteList *list, const uint32_t *steps, size_t count);

// Starts zeroed, and ends with block_release.
typedef struct {
  CachedBlock *block;
  uint64_t next_address;
  const uint8_t *lows;
  const uint8_t *highs; // in unary
  size_t high_bits;
  size_t bit; // the next of those
  unsigned width;
  size_t index;
  size_t count;
} PositionStream;

static inline void positions_start(PositionStream *stream, uint64_t address) {
  stream->next_address = address;
  stream->index = stream->count = 0;
}

// Passes over so many steps, and stands in the chunk of the next.
PRIVATE bool positions_skip(Host *host, PositionStream *stream, const Segment *segment,
                            uint64_t count);

// 0 on failure.
static ALWAYS_INLINE uint32_t positions_next(Host *host, PositionStream *stream,
                                             const Segment *segment) {
  if (stream->index == stream->count && !positions_skip(host, stream, segment, 0))
    return 0;
  for (const size_t from = stream->bit; stream->bit < stream->high_bits; stream->bit += 56) {
    const uint64_t bits = load_word(stream->highs + stream->bit / 8) >> stream->bit % 8;
    if (!bits)
      continue;
    stream->bit += lowest_bit(bits) + 1;
    const uint32_t high = (uint32_t)(stream->bit - 1 - from);
    return high << stream->width | packed_at(stream->lows, stream->index++, stream->width);
  }
  return host_fail(host, STATUS_DAMAGED);
}

#endif
