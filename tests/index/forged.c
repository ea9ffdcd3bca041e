// Forged blocks must do no harm, and no more must a lack of memory. forgery.h has the index.
#include "index/audit.h"
#include "index/block_table.h"
#include "index/forgery.h"
#include "simd/kernel.h"
#include "support/check.h"
#include "support/random.h"

static void use_unedited(void) {
  for (size_t use = 0; use < FORGERY_USES; use++)
    check(use_forgery(&(uint8_t){(uint8_t)use}, 1) == STATUS_OK, "use %zu fails unforged", use);
}

// Most of what steers a reader stands at the start of a block.
static void forge_each_block(size_t percent, Random *random) {
  static const uint8_t VALUES[] = {0, 1, 2, 8, 9, 33, 63, 64, 65, 127, 128, 255};
  size_t noticed = 0;
  for (size_t block = 0; block < forgery_block_count(); block++) {
    show_progress("forging block %zu", block);
    for (size_t i = 0; i < 2 * percent + FORGERY_USES; i++) {
      const size_t reach = i % 2 ? forgery_block_size(block) : (size_t)2 << random_below(random, 8);
      const size_t at = random_below(random, reach);
      const uint8_t input[] = {(uint8_t)random_below(random, FORGERY_USES),
                               (uint8_t)block,
                               (uint8_t)random_below(random, EDIT_KINDS),
                               (uint8_t)at,
                               (uint8_t)(at >> 8),
                               VALUES[random_below(random, COUNT_OF(VALUES))]};
      const Status status = use_forgery(input, sizeof input);
      check(status == STATUS_OK || status == STATUS_DAMAGED, "a forged block %zu gives %d", block,
            status);
      noticed += status == STATUS_DAMAGED;
    }
  }
  check(noticed > 0, "the edits reach no reader");
}

// In a small block, a wrong size leads outside it, where the sanitizers see a read. The blocks of
// terms are always tried, and the others in the long form.
static void forge_each_byte(size_t block) {
  static const uint8_t VALUES[] = {0, TOKEN_SIZE_MAX, 255};
  for (size_t at = 0; at < forgery_block_size(block); at++) {
    for (size_t i = 0; i < FORGERY_USES * COUNT_OF(VALUES); i++) {
      const uint8_t input[] = {
          (uint8_t)(i % FORGERY_USES), (uint8_t)block, EDIT_SET, (uint8_t)at, 0,
          VALUES[i / FORGERY_USES]};
      const Status status = use_forgery(input, sizeof input);
      check(status == STATUS_OK || status == STATUS_DAMAGED, "byte %zu of block %zu gives %d", at,
            block, status);
    }
  }
}

static void forge_small_blocks(size_t percent) {
  enum { SMALL = 128 };
  size_t of_terms = 0;
  for (size_t block = 0; block < forgery_block_count(); block++) {
    const bool has_terms = forgery_block_kind(block) == BLOCK_TERMS;
    if (forgery_block_size(block) >= SMALL || !(has_terms || percent >= 100))
      continue;
    show_progress("forging each byte of block %zu", block);
    forge_each_byte(block);
    of_terms += has_terms;
  }
  check(of_terms > 0, "no block of terms is small");
}

// Each of these would make work that grows faster than the index, or a merge that never ends.
typedef enum {
  TRICK_NONE,
  TRICK_SHARED_CHUNK,
  TRICK_SHARED_POSITIONS,
  TRICK_REPEATED_COLUMN,
  TRICK_FALLING_TERMS,
  TRICKS
} Trick;

static void add_to_all_rows(SegmentWriter *writer) {
  for (Docid docid = 0; docid < POSTINGS_PER_CHUNK; docid++)
    writer_add_occurrence(writer, docid, 0);
}

static Segment *write_trick(Host *host, Destination *destination, Trick trick) {
  SegmentWriter *writer = writer_new(host, destination);
  require(writer != NULL, "memory");
  ByteList *postings = &writer->postings.postings;
  for (int64_t id = 0; id < POSTINGS_PER_CHUNK; id++)
    writer_add_row(writer, id, (Norms){2, 2}, 0);
  add_to_all_rows(writer);
  writer_end_term(writer, text_of("b"), 0);
  add_to_all_rows(writer);
  if (trick == TRICK_SHARED_CHUNK)
    writer->addresses[0] = postings->count;
  if (trick == TRICK_SHARED_POSITIONS)
    writer->postings.positions_address = 0;
  writer_end_term(writer, text_of(trick == TRICK_FALLING_TERMS ? "a" : "c"), 0);
  if (trick == TRICK_REPEATED_COLUMN) {
    uint8_t *head = postings->at + postings->count - POSTINGS_PER_CHUNK / 8 - 1;
    const uint8_t as_last = *head;
    *head = 0;
    put_fixed(host, postings, as_last, 1);
    put_fixed(host, postings, 0, POSTINGS_PER_CHUNK / 8);
  }
  return segment_open(host, destination->home, writer_finish(writer));
}

static Status outcome_of_trick(Trick trick, bool audits) {
  static const Markup MARKUP = MARKUP_NONE;
  static BlockCache cache;
  const Layout layout = {1, &MARKUP, false};
  Host host = {.kernel = kernel_choose(NULL)};
  BlockTable blocks = block_table_on(NULL);
  Destination destination = {{&blocks.store, &cache, &layout}, 0, 1};
  Snapshot *snapshot = snapshot_without(&host, &(Snapshot){.count = 0}, &(IdList){0});
  Segment *segment = write_trick(&host, &destination, trick);
  Audit *audit = NULL;
  require(snapshot && segment, "the segment");
  snapshot_append(snapshot, segment);
  if (audits && (audit = audit_new(&host, snapshot, &layout))) {
    audit_row(audit, &(Row){0, &(Text){(const uint8_t *)"b c", 3}, 0});
    audit_finish(audit);
  } else {
    merge_advance(&host, &destination, snapshot->views, &(Merge){.input_count = 1}, UINT64_MAX);
  }
  snapshot_release(snapshot);
  block_table_free(&blocks);
  return host.status;
}

static void try_tricks(void) {
  for (Trick trick = 0; trick < TRICKS; trick++) {
    const Status right = trick == TRICK_NONE ? STATUS_OK : STATUS_DAMAGED;
    check(outcome_of_trick(trick, false) == right, "a merge is wrong about trick %d", trick);
    if (trick != TRICK_FALLING_TERMS)
      check(outcome_of_trick(trick, true) == right, "the audit is wrong about trick %d", trick);
  }
}

static long next_allocation(long nth, size_t percent, Random *random) {
  return nth + 1 +
         (long)random_below(random, 1 + (100 - smaller(percent, 100)) * (size_t)nth / 800);
}

static void fail_each_allocation(size_t percent, Random *random) {
  for (size_t use = 0; use < FORGERY_USES; use++) {
    show_progress("failing the allocations of use %zu", use);
    allocations.countdown = 0;
    for (long nth = 1; !allocations.countdown; nth = next_allocation(nth, percent, random)) {
      allocations.countdown = nth;
      const Status status = use_forgery(&(uint8_t){(uint8_t)use}, 1);
      check(status == (allocations.countdown ? STATUS_OK : STATUS_NO_MEMORY),
            "allocation %ld of use %zu gives %d", nth, use, status);
    }
  }
  allocations.countdown = 0;
}

int main(void) {
  const size_t percent = setting("PERCENT", 100);
  Random random = {setting("SEED", 1)};
  use_unedited();
  try_tricks();
  forge_small_blocks(percent);
  forge_each_block(percent, &random);
  fail_each_allocation(percent, &random);
  return check_summary("forged");
}
