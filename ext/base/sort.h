// Sorting by a number. qsort is several times slower, and takes its memory from libc.
#ifndef ZFUNC_SORT_H
#define ZFUNC_SORT_H

#include "base/list.h"

typedef struct {
  uint64_t key;
  uint64_t value;
} Keyed;

typedef LIST_OF(Keyed) KeyedList;

static inline void keyed_append(Host *host, KeyedList *list, uint64_t key, uint64_t value) {
  Keyed *added = LIST_EXTEND(host, list, 1);
  if (added)
    *added = (Keyed){key, value};
}

// A key that sorts as the signed number does.
static inline uint64_t key_of_signed(int64_t number) {
  return (uint64_t)number ^ (uint64_t)1 << 63;
}

static inline int64_t signed_of_key(uint64_t key) {
  return (int64_t)(key ^ (uint64_t)1 << 63);
}

// The bits of a score rise with it, as it is not negative.
static inline uint64_t key_of_score(double score) {
  uint64_t bits = 0;
  memcpy(&bits, &score, sizeof bits);
  return bits;
}

// In a sorted list. NULL if no item has the key.
static inline const Keyed *keyed_find(const KeyedList *list, uint64_t key) {
  size_t at = 0;
  for (size_t count = list->count; count > 1; count -= count / 2)
    at += list->at[at + count / 2].key <= key ? count / 2 : 0;
  return list->count && list->at[at].key == key ? &list->at[at] : NULL;
}

// By rising key. Items with the same key keep their order.
PRIVATE bool sort_keyed(Host *host, Keyed *items, size_t count);

#endif
