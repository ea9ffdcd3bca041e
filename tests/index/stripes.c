// A dictionary so large that its signature has several stripes, which are written one at a time.
// The signature must have each term's parts, and rule out most groups for other parts.
#include "index/block_table.h"
#include "index/plain_segment.h"
#include "index/signature.h"
#include "index/writer.h"
#include "simd/kernel.h"

enum {
  TERMS_PER_BLOCK = TERMS_PER_GROUP * GROUPS_PER_BLOCK,
  STRIPES = 3,
  TERMS = ((STRIPES - 1) * BLOCKS_PER_STRIPE + 5) * TERMS_PER_BLOCK - 9,
  RISING_LETTERS = 5,
  TERM_SIZE = 9,
};

static void write_terms(SegmentWriter *writer, Random *random) {
  const Docid docid = writer_add_row(writer, 1, (Norms){1, 1}, 0);
  for (size_t term = 0; term < TERMS; term++) {
    uint8_t letters[TERM_SIZE];
    for (size_t at = RISING_LETTERS, rest = term; at-- > 0; rest /= 26)
      letters[at] = (uint8_t)('a' + rest % 26);
    for (size_t at = RISING_LETTERS; at < TERM_SIZE; at++)
      letters[at] = (uint8_t)('a' + random_below(random, 26));
    writer_add_occurrence(writer, docid, 0);
    writer_end_term(writer, (Text){letters, TERM_SIZE}, 0);
  }
}

static void check_parts(Host *host, const Segment *segment, Random *random) {
  const size_t one_in = 1 + 300 / setting("PERCENT", 100);
  TermCursor cursor = {0};
  size_t terms = 0;
  size_t missed = 0;
  for (bool found = dictionary_seek(host, &cursor, segment, text_of("")); found;
       found = dictionary_next(host, &cursor), terms++) {
    if (!random_below(random, one_in))
      missed += !dictionary_read_entry(host, &cursor) || !signature_has_part(host, &cursor, random);
  }
  block_release(&cursor.block);
  check(terms == TERMS && !missed, "the signature misses %zu of %zu terms", missed, terms);
}

static void check_absent_part(Host *host, const Segment *segment) {
  uint8_t groups[BLOCKS_PER_STRIPE + 8];
  size_t blocks = 0;
  size_t left = 0;
  for (size_t stripe = 0, width = 0;
       (width = signature_find(host, segment, stripe, text_of("é1é2"), false, groups)); stripe++) {
    for (size_t i = 0; i < width; i++, blocks++)
      left += count_bits(groups[i]);
  }
  check(blocks == segment->block_counts[BLOCK_TERMS] && left < blocks / 10,
        "%zu groups of %zu blocks may have a part that none has", left, blocks);
}

int main(void) {
  static const Markup MARKUP = MARKUP_NONE;
  static BlockCache cache = {.budget = 1 << 25};
  const Layout layout = {1, &MARKUP, false};
  Random random = {setting("SEED", 1)};
  Host host = {.kernel = kernel_choose(NULL)};
  BlockTable blocks = block_table_on(NULL);
  Destination destination = {{&blocks.store, &cache, &layout}, 0, 1};
  SegmentWriter *writer = writer_new(&host, &destination);
  require(writer != NULL, "memory");
  write_terms(writer, &random);
  SegmentName name = writer_finish(writer);
  size_t calls = 1;
  for (uint32_t stripe = 0;
       host_ok(&host) && !writer_sign(&host, destination.home, &name, &stripe, 1);)
    calls++;
  Segment *segment = segment_open(&host, destination.home, name);
  require(segment != NULL, "the segment");
  check(calls == STRIPES, "signing takes %zu calls", calls);
  check_parts(&host, segment, &random);
  check_absent_part(&host, segment);
  signature_read_all(&host, segment);
  check(host_ok(&host), "the host has the status %d", host.status);
  segment_release(segment);
  cache_clear(&cache);
  block_table_free(&blocks);
  return check_summary("stripes");
}
