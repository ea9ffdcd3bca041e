// Grows a list by half, which wastes less than doubling where lists are large.
#include "base/list.h"

bool list_grow(Host *host, void *at, size_t *capacity, uint64_t needed, size_t item_size) {
  enum { SMALLEST_BYTES = 256 };
  const uint64_t wanted = needed + needed / 2 + SMALLEST_BYTES / item_size + 1;
  void *items = NULL;
  memcpy(&items, at, sizeof items);
  items = host_resize(host, items, wanted, item_size);
  if (!items)
    return false;
  memcpy(at, &items, sizeof items);
  *capacity = (size_t)wanted;
  return true;
}
