#include "support/guarded.h"

#include <sys/mman.h>

enum { GUARD = 1 << 16 }; // a multiple of every page size

const uint8_t *guarded_copy(unsigned slot, Bytes value, bool at_end) {
  static uint8_t *areas[GUARDED_SLOTS];
  if (!areas[slot]) {
    uint8_t *mapped =
        mmap(NULL, GUARDED_MAX + 2 * GUARD, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(mapped != MAP_FAILED, "mmap");
    areas[slot] = mapped + GUARD;
    require(mprotect(areas[slot], GUARDED_MAX, PROT_READ | PROT_WRITE) == 0, "mprotect");
  }
  require(value.size <= GUARDED_MAX, "a smaller value");
  return memcpy(areas[slot] + (at_end ? GUARDED_MAX - value.size : 0), value.data, value.size);
}
