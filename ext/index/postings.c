// A full chunk has its gaps and its uses in as few bits as the largest needs. The last has varints.
#include "index/postings.h"

// A chunk never crosses the end of a block.
static bool reach_chunk(Host *host, PostingsCursor *cursor) {
  uint64_t index = cursor->rest.address >> POSTINGS_BLOCK_BITS;
  size_t offset = (size_t)(cursor->rest.address & low_bits(POSTINGS_BLOCK_BITS));
  if (!segment_hold(host, cursor->segment, BLOCK_POSTINGS, index, &cursor->block))
    return false;
  if (offset == cursor->block->content.size) {
    offset = 0;
    cursor->rest.address = ++index << POSTINGS_BLOCK_BITS;
    if (!segment_hold(host, cursor->segment, BLOCK_POSTINGS, index, &cursor->block))
      return false;
  }
  cursor->packed = parser_of(cursor->block->content);
  take_bytes(&cursor->packed, offset);
  return true;
}

bool postings_next(Host *host, PostingsCursor *cursor) {
  cursor->count = smaller(cursor->rest.count, POSTINGS_PER_CHUNK);
  cursor->rest.count -= (uint32_t)cursor->count;
  cursor->from = cursor->to;
  cursor->to = cursor->segment->row_count;
  if (!cursor->count || cursor->is_single)
    return cursor->count > 0;
  if (!host_spend(host, POSTINGS_PER_CHUNK) || !reach_chunk(host, cursor))
    return false;
  if (cursor->count < POSTINGS_PER_CHUNK)
    return true;
  Parser parser = cursor->packed;
  const uint64_t span = take_varint(&parser);
  cursor->gap_bits = (unsigned)take_fixed(&parser, 1);
  cursor->uses_bits = (unsigned)take_fixed(&parser, 1);
  const uint8_t *start = cursor->packed.at;
  cursor->packed = parser_of(take_bytes(&parser, (uint64_t)(cursor->gap_bits + cursor->uses_bits) *
                                                     POSTINGS_PER_CHUNK / 8));
  if (parser.damaged || cursor->gap_bits > 32 || cursor->uses_bits > 32 ||
      span < POSTINGS_PER_CHUNK || span > cursor->to - cursor->from)
    return host_fail(host, STATUS_DAMAGED);
  cursor->rest.address += (size_t)(parser.at - start);
  cursor->to = cursor->from + (uint32_t)span;
  return true;
}

// These return the row after the last.

// Four numbers of up to 14 bits come with one load, and longer ones are rare.
static void unpack_chunk(const uint8_t *bytes, size_t bits, uint32_t *numbers) {
  const uint64_t mask = low_bits(bits);
  for (size_t i = 0; bits > 14 && i < POSTINGS_PER_CHUNK; i++)
    numbers[i] = (uint32_t)(load_word(bytes + i * bits / 8) >> (i * bits % 8) & mask);
  for (size_t i = 0; bits <= 14 && i < POSTINGS_PER_CHUNK; i += 4) {
    uint64_t four = load_word(bytes + i * bits / 8) >> (i * bits % 8);
    UNROLL
    for (size_t each = 0; each < 4; each++, four >>= bits)
      numbers[i + each] = (uint32_t)(four & mask);
  }
}

static uint64_t decode_full_chunk(PostingsCursor *cursor) {
  const uint8_t *gaps = cursor->packed.at;
  unpack_chunk(gaps, cursor->gap_bits, cursor->rows);
  unpack_chunk(gaps + cursor->gap_bits * POSTINGS_PER_CHUNK / 8, cursor->uses_bits, cursor->uses);
  uint64_t row = cursor->from;
  UNROLL
  for (size_t i = 0; i < POSTINGS_PER_CHUNK; i++) {
    row += cursor->rows[i];
    cursor->rows[i] = (uint32_t)row++;
  }
  return row;
}

static uint64_t decode_last_chunk(PostingsCursor *cursor) {
  Parser parser = cursor->packed;
  uint64_t row = cursor->from;
  for (size_t i = 0; i < cursor->count && row <= cursor->to; i++) {
    row += take_posting(&parser, &cursor->uses[i]);
    cursor->rows[i] = (uint32_t)row++;
  }
  return parser.damaged ? UINT64_MAX : row;
}

static uint64_t decode_single(PostingsCursor *cursor) {
  cursor->rows[0] = (uint32_t)(cursor->rest.address >> 32);
  cursor->uses[0] = (Uses)cursor->rest.address;
  return (uint64_t)cursor->rows[0] + 1;
}

bool postings_decode(Host *host, PostingsCursor *cursor) {
  const uint64_t end = cursor->count == POSTINGS_PER_CHUNK ? decode_full_chunk(cursor)
                       : cursor->is_single                 ? decode_single(cursor)
                                                           : decode_last_chunk(cursor);
  return end <= cursor->to || host_fail(host, STATUS_DAMAGED);
}
