// WebAssembly cannot protect a page, so here the oracle tests check the answers only.
#include "support/guarded.h"

const uint8_t *guarded_copy(unsigned slot, Bytes value, bool at_end) {
  static uint8_t areas[GUARDED_SLOTS][GUARDED_MAX];
  require(value.size <= GUARDED_MAX, "a smaller value");
  return memcpy(areas[slot] + (at_end ? GUARDED_MAX - value.size : 0), value.data, value.size);
}
