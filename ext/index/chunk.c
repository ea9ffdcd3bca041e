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

// Four numbers of up to 14 bits come with one load, and longer ones are rare.
static void unpack_lows(const Chunk *chunk, uint32_t *lows) {
  const unsigned width = chunk->width;
  const uint64_t mask = low_bits(width);
  for (size_t i = 0; width > 14 && i < chunk->count; i++)
    lows[i] = packed_at(chunk->bits, i, width);
  for (size_t i = 0; width <= 14 && i < chunk->count; i += 4) {
    uint64_t four = load_word(chunk->bits + i * width / 8) >> (i * width % 8);
    UNROLL
    for (size_t each = 0; each < 4; each++, four >>= width)
      lows[i + each] = (uint32_t)(four & mask);
  }
}

// In passes of a fixed length where it can, which compilers turn into vector code.
static bool decode_elias_fano(const Chunk *chunk, Docid *restrict docids) {
  if (count_bits(chunk->highs[0]) + count_bits(chunk->highs[1]) != chunk->count)
    return false;
  uint32_t bits[POSTINGS_PER_CHUNK];
  uint32_t lows[POSTINGS_PER_CHUNK];
  if (chunk->count < POSTINGS_PER_CHUNK) {
    memset(bits, 0, sizeof bits);
    memset(lows, 0, sizeof lows);
  }
  unpack_lows(chunk, lows);
  uint32_t *next = bits;
  for (uint64_t highs = chunk->highs[0]; highs; highs &= highs - 1)
    *next++ = lowest_bit(highs);
  for (uint64_t highs = chunk->highs[1]; highs; highs &= highs - 1)
    *next++ = 64 + lowest_bit(highs);
  const unsigned width = chunk->width % 32;
  const Docid first = chunk->first;
  const uint32_t count = chunk->count;
  uint32_t offsets[1 + POSTINGS_PER_CHUNK];
  offsets[0] = UINT32_MAX;
  for (uint32_t i = 0; i < POSTINGS_PER_CHUNK; i++) {
    // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): the bits were counted
    offsets[1 + i] = (bits[i] - i) << width | lows[i];
    docids[i] = first + offsets[1 + i];
  }
  uint32_t disorder = 0;
  for (uint32_t i = 0; i < POSTINGS_PER_CHUNK; i++)
    disorder |= ((offsets[1 + i] - offsets[i] - 1) | offsets[1 + i]) & (i < count ? UINT32_MAX : 0);
  return !(disorder >> 31) && docids[count - 1] == chunk->last;
}

bool chunk_decode(const Chunk *chunk, Docid docids[POSTINGS_PER_CHUNK]) {
  return chunk->is_bitmap ? decode_bitmap(chunk, docids) : decode_elias_fano(chunk, docids);
}
