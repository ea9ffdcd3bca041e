// A chunk of up to 64 postings. Its docids are a bitmap where they are dense, and otherwise in
// Elias-Fano code. Either can be asked for one docid without being decoded.
#ifndef ZFUNC_CHUNK_H
#define ZFUNC_CHUNK_H

#include "index/format.h"

PRIVATE void put_chunk_docids(Host *host, ByteList *list, const Docid *docids, size_t count);

typedef struct {
  Docid first;
  Docid last;
  uint32_t count;
  bool is_bitmap;
  unsigned width;      // of the low bits
  uint64_t highs[2];   // a 1 for each docid, and a 0 after each value of the high bits
  const uint8_t *bits; // the bitmap, or the low bits
} Chunk;

// Leaves the parser after the docids. False if they are damaged.
static ALWAYS_INLINE bool chunk_open(Chunk *chunk, Parser *parser, uint32_t count,
                                     uint32_t row_count) {
  const uint64_t first = (uint32_t)load_word(take_bytes(parser, 4).bytes);
  const uint32_t span = (uint32_t)take_varint(parser);
  chunk->first = (Docid)first;
  chunk->last = (Docid)(first + span);
  chunk->count = count;
  chunk->is_bitmap = span < BITMAP_SPAN_PER_POSTING * count;
  if (chunk->is_bitmap) {
    chunk->bits = take_bytes(parser, span / 8 + 1).bytes;
    return !parser->damaged && first + span < row_count;
  }
  chunk->width = bit_length(count == POSTINGS_PER_CHUNK ? span / POSTINGS_PER_CHUNK : span / count);
  const size_t high_bits = count + (size_t)((uint64_t)span >> chunk->width);
  const Text highs = take_bytes(parser, (high_bits + 7) / 8);
  chunk->highs[0] = load_word(highs.bytes) & low_bits(high_bits);
  chunk->highs[1] = highs.size > 8 ? load_word(highs.bytes + 8) & low_bits(high_bits - 64) : 0;
  chunk->bits = take_bytes(parser, packed_size(count, chunk->width)).bytes;
  return !parser->damaged && first + span < row_count;
}

// The 64 bits of a bitmap from that many words in, without any after its last docid.
static ALWAYS_INLINE uint64_t chunk_bitmap_word(const Chunk *chunk, size_t index) {
  return load_word(chunk->bits + 8 * index) & low_bits(chunk->last - chunk->first + 1 - 64 * index);
}

// False if they are damaged. Otherwise they rise from `first` to `last`.
PRIVATE bool chunk_decode(const Chunk *chunk, Docid docids[POSTINGS_PER_CHUNK]);

// The index of a docid from `first` to `last`, or `count` or more if the chunk lacks it.
static ALWAYS_INLINE uint32_t chunk_find(const Chunk *chunk, Docid docid) {
  const uint32_t offset = docid - chunk->first;
  if (chunk->is_bitmap) {
    if (!(chunk->bits[offset / 8] >> offset % 8 & 1))
      return chunk->count;
    uint32_t index =
        count_bits(load_word(chunk->bits + (size_t)(offset / 64) * 8) & low_bits(offset % 64));
    for (size_t word = 0; word < offset / 64; word++)
      index += count_bits(load_word(chunk->bits + 8 * word));
    return index;
  }
  const uint32_t high = (uint32_t)((uint64_t)offset >> chunk->width);
  const uint32_t low = offset & (uint32_t)low_bits(chunk->width);
  const uint32_t zeros = count_bits(~chunk->highs[0]);
  const bool is_late = high > zeros;
  if (is_late && high - zeros > count_bits(~chunk->highs[1]))
    return chunk->count;
  uint32_t bit =
      high ? 64U * is_late + ranked_bit(~chunk->highs[is_late], high - 1 - is_late * zeros) + 1 : 0;
  for (; bit < 128 && chunk->highs[bit / 64] >> bit % 64 & 1 && bit - high < chunk->count; bit++) {
    if (packed_at(chunk->bits, bit - high, chunk->width) == low)
      return bit - high;
  }
  return chunk->count;
}

#endif
