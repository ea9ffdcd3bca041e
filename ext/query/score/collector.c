// Until it is full it is only a list. Then it is a heap with the worst row at its root.
#include "query/score/collector.h"

#include "base/sort.h"

static bool is_worse(const Hit *a, const Hit *b) {
  return a->score < b->score || (a->score <= b->score && a->id > b->id);
}

static void sift_down(Hit *heap, size_t count, size_t at, Hit hit) {
  for (size_t child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && is_worse(&heap[child + 1], &heap[child]);
    if (!is_worse(&heap[child], &hit))
      break;
    heap[at] = heap[child];
  }
  heap[at] = hit;
}

void collector_add(Host *host, Collector *collector, Hit hit) {
  HitList *hits = &collector->hits;
  if (hits->count < collector->wanted) {
    Hit *added = LIST_EXTEND(host, hits, 1);
    if (!added)
      return;
    *added = hit;
    if (hits->count < collector->wanted)
      return;
    for (size_t at = hits->count / 2; at-- > 0;)
      sift_down(hits->at, hits->count, at, hits->at[at]);
  } else if (is_worse(&hits->at[0], &hit)) {
    sift_down(hits->at, hits->count, 0, hit);
  }
  collector->threshold = hits->at[0].score;
}

void collector_sort(Host *host, Collector *collector) {
  HitList *hits = &collector->hits;
  Keyed *order = hits->count > 1 ? host_resize(host, NULL, hits->count, sizeof *order) : NULL;
  if (!order)
    return;
  for (size_t i = 0; i < hits->count; i++)
    order[i] = (Keyed){key_of_signed(hits->at[i].id), i};
  sort_keyed(host, order, hits->count);
  for (size_t i = 0; i < hits->count; i++)
    order[i].key = ~key_of_score(hits->at[order[i].value].score);
  Hit *sorted = sort_keyed(host, order, hits->count)
                    ? host_resize(host, NULL, hits->count, sizeof *sorted)
                    : NULL;
  for (size_t i = 0; sorted && i < hits->count; i++)
    sorted[i] = hits->at[order[i].value];
  host_free(order);
  if (!sorted)
    return;
  host_free(hits->at);
  *hits = (HitList){sorted, hits->count, hits->count};
}
