// The Z scan, and the Z array as the same scan of the pattern against itself.
#include "z/zscan.h"

enum {
  Z_PAGE = 1 << 16,
  // Comparing this many bytes again is as quick as a look-up, so short patterns need no array.
  Z_REREAD = 16,
};

static ALWAYS_INLINE size_t common_prefix(const uint8_t *a, const uint8_t *b, size_t size) {
  size_t same = 0;
  for (; size - same >= 8; same += 8) {
    const uint64_t difference = load_word(a + same) ^ load_word(b + same);
    if (difference)
      return same + lowest_bit(difference) / 8;
  }
  while (same < size && a[same] == b[same])
    same++;
  return same;
}

static ALWAYS_INLINE bool uses_box(const ZScan *scan, size_t at) {
  return at + (Z_REREAD >> scan->pattern->size_shift) < scan->box.right;
}

// One position of the scan. The entry of the Z array that it needs must be known.
static ALWAYS_INLINE size_t z_step(Host *host, ZScan *scan, size_t at) {
  const ZPattern *pattern = scan->pattern;
  const unsigned shift = pattern->size_shift;
  size_t agreed = 0;
  if (uses_box(scan, at)) {
    const size_t mirror = at - scan->box.left;
    const size_t mirrored = pattern->pages[mirror / Z_PAGE][mirror % Z_PAGE];
    agreed = scan->box.right - at;
    if (mirrored < agreed)
      return mirrored;
  }
  const size_t most = smaller(pattern->length, scan->length - at);
  size_t gained = 0;
  do {
    const size_t tried = smaller(most - agreed, WORK_BETWEEN_POLLS);
    gained = common_prefix(scan->text + ((at + agreed) << shift),
                           pattern->bytes + (agreed << shift), tried << shift) >>
             shift;
    agreed += gained;
  } while (gained == WORK_BETWEEN_POLLS && host_spend(host, gained));
  if (at + agreed > scan->box.right)
    scan->box = (ZBox){at, at + agreed};
  return agreed;
}

static size_t page_count(const ZPattern *pattern) {
  return pattern->length / Z_PAGE + 1;
}

// Fills the Z array up to an entry. The box is kept at each step, so a failure loses nothing.
static NEVER_INLINE bool z_array_extend(Host *host, ZPattern *pattern, size_t last) {
  if (!pattern->pages)
    pattern->pages = host_zeroed(host, page_count(pattern), sizeof *pattern->pages);
  if (!pattern->pages)
    return false;
  ZScan self = {pattern, pattern->bytes, pattern->length, pattern->box};
  while (pattern->known < last) {
    const size_t at = pattern->known + 1;
    uint32_t **page = &pattern->pages[at / Z_PAGE];
    if (!*page)
      *page = host_resize(host, NULL, smaller(pattern->length, Z_PAGE), sizeof **page);
    if (!*page)
      return false;
    const size_t agreed = z_step(host, &self, at);
    if (!host_spend(host, 1))
      return false;
    (*page)[at % Z_PAGE] = (uint32_t)agreed;
    pattern->known = at;
    pattern->box = self.box;
  }
  return true;
}

size_t zscan_at(Host *host, ZScan *scan, size_t at) {
  const size_t mirror = at - scan->box.left;
  if (uses_box(scan, at) && mirror > scan->pattern->known &&
      !z_array_extend(host, scan->pattern, mirror))
    return 0;
  return z_step(host, scan, at);
}

void zpattern_free(ZPattern *pattern) {
  if (!pattern->pages)
    return;
  for (size_t page = 0; page < page_count(pattern); page++)
    host_free(pattern->pages[page]);
  host_free(pattern->pages);
  pattern->pages = NULL;
}
