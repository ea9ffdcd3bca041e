// A slice has one byte for each block of terms, and in it a bit for each group.
#include "index/signature.h"

enum {
  GRAM_SIZE = 4,
  SLICE_BITS = 10,
  SLICES = 1 << SLICE_BITS,
  SLICES_PER_GRAM = 3,
  SIGNED_FROM_BLOCKS = 4, // fewer are scanned as quickly as their signature is read
};

// Of the bytes that end at `end`. Past the last byte stands a 0.
static uint64_t hash_of_gram(Text text, size_t end) {
  const uint8_t *bytes = text.bytes + end - GRAM_SIZE;
  const uint32_t last = end <= text.size ? bytes[3] : 0;
  return ((uint32_t)(bytes[0] | bytes[1] << 8 | bytes[2] << 16) | last << 24) * 0x9E3779B97F4A7C15U;
}

static size_t slice_of_hash(uint64_t hash, unsigned which) {
  return (size_t)(hash << which * SLICE_BITS >> (64 - SLICE_BITS));
}

static size_t width_of_stripe(const Segment *segment, size_t stripe) {
  const size_t blocks = segment->block_counts[BLOCK_TERMS];
  return smaller(blocks - smaller(blocks, stripe * BLOCKS_PER_STRIPE), BLOCKS_PER_STRIPE);
}

size_t signature_stripes(const Segment *segment) {
  const size_t blocks = segment->block_counts[BLOCK_TERMS];
  return blocks < SIGNED_FROM_BLOCKS ? 0 : (blocks - 1) / BLOCKS_PER_STRIPE + 1;
}

static void sign_term(const TermCursor *cursor, uint8_t *slices, size_t width) {
  const Text text = cursor->text;
  uint8_t *column = slices + cursor->block_index % BLOCKS_PER_STRIPE;
  for (size_t end = 1 + GRAM_SIZE; end <= text.size + 1; end++) {
    const uint64_t hash = hash_of_gram(text, end);
    for (unsigned which = 0; which < SLICES_PER_GRAM; which++)
      column[slice_of_hash(hash, which) * width] |= (uint8_t)(1 << cursor->group);
  }
}

void signature_write_stripe(BlockWriter *writer, const Segment *segment, size_t stripe) {
  Host *host = writer->host;
  const size_t width = width_of_stripe(segment, stripe);
  uint8_t *slices = host_zeroed(host, SLICES, width);
  if (!slices)
    return;
  TermCursor cursor = {0};
  const bool has_terms = dictionary_enter_block(host, &cursor, segment, stripe * BLOCKS_PER_STRIPE);
  while (has_terms && dictionary_next(host, &cursor) &&
         cursor.block_index / BLOCKS_PER_STRIPE == stripe && dictionary_read_entry(host, &cursor)) {
    if (is_signed_term(cursor.text, cursor.tag))
      sign_term(&cursor, slices, width);
  }
  block_release(&cursor.block);
  ByteList block = {0};
  const size_t per_block = BLOCKS_PER_STRIPE / width;
  writer->counts[BLOCK_SIGNATURE] = (uint32_t)(stripe * SLICES);
  for (size_t slice = 0; slice < SLICES && host_ok(host); slice += per_block) {
    const size_t count = smaller(per_block, SLICES - slice);
    bytes_append(host, &block, (Text){slices + slice * width, count * width});
    block_write(writer, BLOCK_SIGNATURE, &block);
  }
  host_free(block.at);
  host_free(slices);
}

// Returns whether any bit is left.
static bool and_slice(uint8_t *groups, const uint8_t *slice, size_t width) {
  uint64_t any = 0;
  for (size_t at = 0; at < width; at += 8) {
    uint64_t words[2];
    memcpy(&words[0], groups + at, 8);
    memcpy(&words[1], slice + at, 8);
    any |= words[0] &= words[1];
    memcpy(groups + at, &words[0], 8);
  }
  return any != 0;
}

size_t signature_find(Host *host, const Segment *segment, size_t stripe, Text part, bool at_end,
                      uint8_t groups[BLOCKS_PER_STRIPE + 8]) {
  enum { SLICES_READ = 12 }; // by then few groups are left that lack the part
  const size_t width = width_of_stripe(segment, stripe);
  memset(groups, 0xFF, width);
  memset(groups + width, 0, 8);
  const size_t grams = part.size + at_end - smaller(part.size + at_end, GRAM_SIZE - 1);
  if (!width || !grams || !signature_stripes(segment))
    return width;
  const size_t per_block = BLOCKS_PER_STRIPE / width;
  const size_t used = smaller(grams, SLICES_READ / 2);
  CachedBlock *block = NULL;
  bool any = true;
  for (size_t read = 0; any && read < smaller(SLICES_READ, used * SLICES_PER_GRAM); read++) {
    const size_t end = GRAM_SIZE + (used > 1 ? read % used * (grams - 1) / (used - 1) : 0);
    const size_t slice = slice_of_hash(hash_of_gram(part, end), (unsigned)(read / used));
    const size_t offset = slice % per_block * width;
    any =
        segment_hold(host, segment, BLOCK_SIGNATURE, stripe * SLICES + slice / per_block, &block) &&
        (offset + width <= block->content.size || host_fail(host, STATUS_DAMAGED)) &&
        and_slice(groups, block->content.bytes + offset, width);
  }
  block_release(&block);
  return host_ok(host) ? width : 0;
}

void signature_read_all(Host *host, const Segment *segment) {
  CachedBlock *block = NULL;
  for (size_t stripe = 0; stripe < signature_stripes(segment); stripe++) {
    const size_t per_block = BLOCKS_PER_STRIPE / larger(width_of_stripe(segment, stripe), 1);
    for (size_t index = 0; index * per_block < SLICES && host_ok(host); index++)
      segment_hold(host, segment, BLOCK_SIGNATURE, stripe * SLICES + index, &block);
  }
  block_release(&block);
}
