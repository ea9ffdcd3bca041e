// Arrays that grow. A list starts zeroed, and `at` is for host_free.
#ifndef ZFUNC_LIST_H
#define ZFUNC_LIST_H

#include "base/host.h"
#include "base/text.h"

#define LIST_OF(Item)                                                                              \
  struct {                                                                                         \
    Item *at; /* NOLINT(bugprone-macro-parentheses): a type */                                     \
    size_t count;                                                                                  \
    size_t capacity;                                                                               \
  }

// Adds room for `more` items, and gives the first of them, or NULL on failure.
#define LIST_EXTEND(host, list, more)                                                              \
  list_extend(host, &(list)->at, &(list)->count, &(list)->capacity, more, sizeof((list)->at[0]))

PRIVATE bool list_grow(Host *host, void *at, size_t *capacity, uint64_t needed, size_t item_size);

static inline void *list_extend(Host *host, void *at, size_t *count, size_t *capacity, size_t more,
                                size_t item_size) {
  if (more >= *capacity - *count &&
      !list_grow(host, at, capacity, (uint64_t)*count + more, item_size))
    return NULL;
  uint8_t *items = NULL;
  memcpy(&items, at, sizeof items);
  *count += more;
  return items + (*count - more) * item_size;
}

typedef LIST_OF(uint8_t) ByteList;
typedef LIST_OF(uint32_t) NumberList;

static inline void bytes_append(Host *host, ByteList *list, Text text) {
  uint8_t *added = LIST_EXTEND(host, list, text.size);
  if (added)
    memcpy(added, text.bytes, text.size);
}

static inline void numbers_append(Host *host, NumberList *list, uint32_t number) {
  uint32_t *added = LIST_EXTEND(host, list, 1);
  if (added)
    *added = number;
}

static inline Text bytes_text(const ByteList *list) {
  return list->at ? (Text){list->at, list->count} : text_of("");
}

#endif
