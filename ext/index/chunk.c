// The low bits are so many that the high bits of a chunk fit in two words.
#include "index/chunk.h"

void put_chunk_docids(Host *host, ByteList *list, const Docid *docids, size_t count) {
  const uint32_t span = docids[count - 1] - docids[0];
  const bool is_bitmap = span < BITMAP_SPAN_PER_POSTING * count;
  const unsigned width = bit_length(span / count);
  uint32_t offsets[POSTINGS_PER_CHUNK];
  uint8_t bits[BITMAP_SPAN_PER_POSTING * POSTINGS_PER_CHUNK / 8] = {0};
  size_t bit = 0;
  for (size_t i = 0; i < count; i++) {
    offsets[i] = docids[i] - docids[0];
    bit = is_bitmap ? offsets[i] : (offsets[i] >> width) + i;
    bits[bit / 8] |= (uint8_t)(1 << bit % 8);
  }
  put_fixed(host, list, docids[0], 4);
  put_varint(host, list, span);
  bytes_append(host, list, (Text){bits, bit / 8 + 1});
  if (!is_bitmap)
    put_packed(host, list, offsets, count, width);
}

static bool decode_bitmap(const Chunk *chunk, Docid *docids) {
  size_t count = 0;
  for (size_t word = 0; 64 * word <= chunk->last - chunk->first; word++) {
    uint64_t bits = chunk_bitmap_word(chunk, word);
    if (count + count_bits(bits) > chunk->count)
      return false;
    for (const Docid base = chunk->first + 64 * (Docid)word; bits; bits &= bits - 1)
      docids[count++] = base + lowest_bit(bits);
  }
  return count == chunk->count;
}

static bool decode_elias_fano(const Chunk *chunk, Docid *docids) {
  if (count_bits(chunk->highs[0]) + count_bits(chunk->highs[1]) != chunk->count)
    return false;
  const unsigned width = chunk->width;
  const uint8_t *lows = chunk->bits;
  const uint64_t first = chunk->first;
  uint64_t next = 0; // the least that the next may be
  uint64_t disorder = 0;
  size_t index = 0;
  for (size_t word = 0; word < 2; word++) {
    for (uint64_t bits = chunk->highs[word]; bits; bits &= bits - 1, index++) {
      const uint64_t high = 64 * word + lowest_bit(bits) - index;
      const uint64_t docid = first + (high << width | packed_at(lows, index, width));
      disorder |= docid - next;
      next = docid + 1;
      docids[index] = (Docid)docid;
    }
  }
  return !(disorder >> 63) && next == (uint64_t)chunk->last + 1;
}

bool chunk_decode(const Chunk *chunk, Docid docids[POSTINGS_PER_CHUNK]) {
  return chunk->is_bitmap ? decode_bitmap(chunk, docids) : decode_elias_fano(chunk, docids);
}
