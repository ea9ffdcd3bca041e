// Forged blocks must do no harm, and no more must a lack of memory. forgery.h has the index.
#include "index/forgery.h"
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
  forge_each_block(percent, &random);
  fail_each_allocation(percent, &random);
  return check_summary("forged");
}
