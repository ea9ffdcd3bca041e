// A radix sort from the lowest byte up, which passes over the bytes that all keys share.
#include "base/sort.h"

static void sort_by_insertion(Keyed *items, size_t count) {
  for (size_t next = 1; next < count; next++) {
    const Keyed item = items[next];
    size_t at = next;
    for (; at > 0 && items[at - 1].key > item.key; at--)
      items[at] = items[at - 1];
    items[at] = item;
  }
}

static void sort_by_byte(const Keyed *from, Keyed *to, size_t count, unsigned shift) {
  size_t starts[256] = {0};
  for (size_t i = 0; i < count; i++)
    starts[from[i].key >> shift & 0xFF]++;
  for (size_t byte = 0, before = 0; byte < 256; byte++) {
    before += starts[byte];
    starts[byte] = before - starts[byte];
  }
  for (size_t i = 0; i < count; i++)
    to[starts[from[i].key >> shift & 0xFF]++] = from[i];
}

bool sort_keyed(Host *host, Keyed *items, size_t count) {
  enum { FEW = 64 };
  uint64_t differing = 0;
  bool sorted = true;
  for (size_t i = 1; i < count; i++) {
    differing |= items[i].key ^ items[0].key;
    sorted &= items[i - 1].key <= items[i].key;
  }
  if (sorted || count <= FEW) {
    sort_by_insertion(items, count);
    return host_ok(host);
  }
  Keyed *spare = host_resize(host, NULL, count, sizeof *spare);
  Keyed *from = items;
  for (unsigned shift = 0; spare && shift < 64; shift += 8) {
    if (!(differing >> shift & 0xFF) || !host_spend(host, count))
      continue;
    Keyed *to = from == items ? spare : items;
    sort_by_byte(from, to, count, shift);
    from = to;
  }
  if (from != items)
    memcpy(items, from, count * sizeof *items);
  host_free(spare);
  return host_ok(host);
}
