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

static uint64_t decode_full_chunk(PostingsCursor *cursor) {
  const size_t gap_bits = cursor->gap_bits;
  const size_t uses_bits = cursor->uses_bits;
  const uint8_t *gaps = cursor->packed.at;
  const uint8_t *uses = gaps + gap_bits * POSTINGS_PER_CHUNK / 8;
  uint64_t row = cursor->from;
  for (size_t i = 0; i < POSTINGS_PER_CHUNK; i++) {
    row += load_word(gaps + i * gap_bits / 8) >> (i * gap_bits % 8) & low_bits(gap_bits);
    cursor->rows[i] = (uint32_t)row++;
    cursor->uses[i] =
        (Uses)(load_word(uses + i * uses_bits / 8) >> (i * uses_bits % 8) & low_bits(uses_bits));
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
