// A chunk has a header, the low bits of its steps, and their high bits in unary. So any step is
// reached by counting set bits.
#include "index/positions.h"

enum { HEADER_SIZE = 2, HIGHS_SIZE_MAX = 3 * POSTINGS_PER_CHUNK / 8 };

void put_position_chunk(Host *host, ByteList *list, const uint32_t *steps, size_t count) {
  uint64_t sum = 0;
  for (size_t i = 0; i < count; i++)
    sum += steps[i];
  // This width leaves the high bits a mean below 2.
  const unsigned width = count ? bit_length(sum / count / 2) : 0;
  uint8_t highs[HIGHS_SIZE_MAX] = {0};
  size_t bit = 0;
  for (size_t i = 0; i < count; i++, bit++) {
    bit += steps[i] >> width;
    highs[bit / 8] |= (uint8_t)(1 << bit % 8);
  }
  const size_t highs_size = (bit + 7) / 8;
  put_fixed(host, list, width | (count - 1) << 5 | highs_size << 11, HEADER_SIZE);
  put_packed(host, list, steps, count, width);
  bytes_append(host, list, (Text){highs, highs_size});
}

static bool enter_position_chunk(Host *host, PositionStream *stream, const Segment *segment) {
  const uint64_t address = stream->next_address;
  Parser parser = segment_parser_at(host, segment, BLOCK_POSITIONS, address, &stream->block);
  const uint8_t *start = parser.at;
  const unsigned header = (unsigned)load_word(take_bytes(&parser, HEADER_SIZE).bytes) & 0xFFFF;
  const size_t count = 1 + (header >> 5 & 63);
  stream->width = header & 31;
  stream->lows = take_bytes(&parser, packed_size(count, stream->width)).bytes;
  stream->highs = take_bytes(&parser, header >> 11).bytes;
  stream->high_bits = 8 * (size_t)(header >> 11);
  stream->bit = stream->index = 0;
  stream->count = parser.damaged ? 0 : count;
  stream->next_address = address + (size_t)(parser.at - start);
  if (stream->next_address >> ADDRESS_OFFSET_BITS != address >> ADDRESS_OFFSET_BITS)
    stream->next_address &= ~low_bits(ADDRESS_OFFSET_BITS);
  return parser.damaged ? host_fail(host, STATUS_DAMAGED) : host_spend(host, count);
}

bool positions_skip(Host *host, PositionStream *stream, const Segment *segment, uint64_t count) {
  while (count >= stream->count - stream->index) {
    count -= stream->count - stream->index;
    if (!enter_position_chunk(host, stream, segment))
      return false;
  }
  stream->index += (size_t)count;
  while (count > 0 && stream->bit < stream->high_bits) {
    const uint64_t bits =
        load_word(stream->highs + stream->bit / 8) >> stream->bit % 8 & low_bits(56);
    const unsigned here = count_bits(bits);
    stream->bit += here < count ? 56 : ranked_bit(bits, (size_t)count - 1) + 1;
    count -= smaller(here, (size_t)count);
  }
  return true;
}
