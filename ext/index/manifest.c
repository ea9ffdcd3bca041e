// docs/format.md has the fields.
#include "index/manifest.h"

#include "base/hash.h"

static uint64_t hash_of_layout(const Layout *layout) {
  uint64_t hash = hash_step(layout->columns, layout->has_boost);
  for (size_t column = 0; column < layout->columns; column++)
    hash = hash_step(hash, layout->markups[column]);
  return hash;
}

static void put_name(Host *host, ByteList *stored, SegmentName name) {
  put_varint(host, stored, name.number);
  put_fixed(host, stored, name.digest, 8);
}

static SegmentName take_segment_name(Parser *parser) {
  const uint64_t number = take_varint(parser);
  parser->damaged |= number - 1 >= SEGMENT_NUMBER_MAX - 1;
  return (SegmentName){(uint32_t)number, take_fixed(parser, 8)};
}

static void take_merge(Parser *parser, Manifest *manifest) {
  Merge *merge = &manifest->merge;
  manifest->first_input = (size_t)take_fixed(parser, 1);
  merge->input_count = (size_t)take_fixed(parser, 1);
  const uint64_t phase = take_fixed(parser, 1);
  merge->phase = phase == MERGE_TERMS ? MERGE_TERMS : MERGE_SIGNATURE;
  merge->output = take_segment_name(parser);
  merge->next_stripe = (uint32_t)take_varint(parser);
  parser->damaged |= phase != merge->phase || !merge->input_count ||
                     manifest->first_input + merge->input_count > manifest->count;
}

bool manifest_read(Host *host, Text stored, const Layout *layout, Manifest *manifest) {
  manifest->count = 0;
  manifest->merge = (Merge){0};
  if (!block_unseal(host, hash_of_layout(layout), &stored))
    return false;
  Parser parser = parser_of(stored);
  parser.damaged = take_varint(&parser) != TOKENIZER_VERSION;
  manifest->checked_schema = (uint32_t)take_varint(&parser);
  manifest->is_exact = take_fixed(&parser, 1);
  const uint64_t count = take_fixed(&parser, 1);
  parser.damaged |= count > SEGMENTS_MAX;
  for (; manifest->count < count && !parser.damaged; manifest->count++) {
    ListedSegment *listed = &manifest->segments[manifest->count];
    listed->name = take_segment_name(&parser);
    listed->live = take_totals(&parser);
    listed->deleted_count = (uint32_t)take_varint(&parser);
    listed->deleted_digest = listed->deleted_count ? take_fixed(&parser, 8) : 0;
  }
  if (parser.at < parser.end)
    take_merge(&parser, manifest);
  return !parser.damaged || host_fail(host, STATUS_DAMAGED);
}

void manifest_write(Host *host, const Manifest *manifest, const Layout *layout, ByteList *stored) {
  put_varint(host, stored, TOKENIZER_VERSION);
  put_varint(host, stored, manifest->checked_schema);
  put_fixed(host, stored, manifest->is_exact, 1);
  put_fixed(host, stored, manifest->count, 1);
  for (size_t i = 0; i < manifest->count; i++) {
    const ListedSegment *listed = &manifest->segments[i];
    put_name(host, stored, listed->name);
    put_totals(host, stored, listed->live);
    put_varint(host, stored, listed->deleted_count);
    if (listed->deleted_count)
      put_fixed(host, stored, listed->deleted_digest, 8);
  }
  const Merge *merge = &manifest->merge;
  if (merge->input_count) {
    put_fixed(host, stored, manifest->first_input | merge->input_count << 8 | merge->phase << 16,
              3);
    put_name(host, stored, merge->output);
    put_varint(host, stored, merge->next_stripe);
  }
  block_seal(host, hash_of_layout(layout), stored);
}
