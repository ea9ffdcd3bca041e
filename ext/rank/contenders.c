// A list to go through, and a bitmap small enough for the processor's cache to find a row by.
#include "rank/contenders.h"

void contenders_free(Contenders *contenders) {
  host_free(contenders->each.at);
  host_free(contenders->present);
  host_free(contenders->index);
  host_free(contenders->heap.at);
  *contenders = (Contenders){0};
}

bool contenders_reserve(Host *host, Contenders *contenders, size_t places) {
  if (places <= contenders->room)
    return true;
  contenders_free(contenders);
  contenders->present = host_zeroed(host, places / 64 + 1, sizeof *contenders->present);
  contenders->index = host_resize(host, NULL, places, sizeof *contenders->index);
  contenders->room = host_ok(host) ? places : 0;
  return host_ok(host);
}

void contenders_clear(Contenders *contenders) {
  enum { WORTH_KEEPING = 1 << 16 };
  for (size_t i = 0; i < contenders->each.count; i++)
    contenders->present[contenders->each.at[i].place / 64] = 0;
  contenders->each.count = 0;
  if (contenders->each.capacity > WORTH_KEEPING) {
    host_free(contenders->each.at);
    memset(&contenders->each, 0, sizeof contenders->each);
  }
}

bool contenders_may_be_among(const Contenders *contenders, size_t from, size_t to) {
  enum { WORTH_LOOKING = 64 * 128 }; // beyond it, decoding a chunk is as quick
  uint64_t any = to - from > WORTH_LOOKING;
  for (size_t word = from / 64; !any && word <= (to - 1) / 64; word++)
    any = contenders->present[word];
  return any != 0;
}

static void replace_lowest(uint32_t *heap, size_t count, uint32_t score) {
  size_t place = 0;
  for (size_t child = 1; child < count; place = child, child = 2 * child + 1) {
    child += child + 1 < count && heap[child + 1] < heap[child];
    if (heap[child] >= score)
      break;
    heap[place] = heap[child];
  }
  heap[place] = score;
}

uint32_t contenders_threshold(Host *host, Contenders *contenders, size_t count, uint32_t least) {
  contenders->heap.count = 0;
  uint32_t *heap =
      count <= contenders->each.count ? LIST_EXTEND(host, &contenders->heap, count) : NULL;
  if (!heap)
    return least;
  for (size_t i = 0; i < count; i++)
    heap[i] = least;
  for (size_t i = 0; i < contenders->each.count; i++) {
    const uint32_t score = contenders->each.at[i].total + contenders->each.at[i].best;
    if (score > heap[0])
      replace_lowest(heap, count, score);
  }
  return heap[0];
}

uint32_t contenders_prune(Contenders *contenders, uint32_t most, uint32_t needed,
                          uint32_t least_best) {
  Contender *each = contenders->each.at;
  uint32_t lowest = UINT32_MAX;
  uint32_t kept = 0;
  for (size_t i = 0; i < contenders->each.count; i++) {
    const Contender contender = each[i];
    if (contender.total + larger(contender.best, most) < needed || contender.best < least_best) {
      contenders->present[contender.place / 64] &= ~((uint64_t)1 << contender.place % 64);
      continue;
    }
    lowest = (uint32_t)smaller(lowest, contender.best);
    if (kept < i) {
      each[kept] = contender;
      contenders->index[contender.place] = kept;
    }
    kept++;
  }
  contenders->each.count = kept;
  return lowest;
}
