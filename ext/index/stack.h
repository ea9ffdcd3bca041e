// A stack of segments, as a search sees it. It never changes: a new one shares the layers under it.
#ifndef ZFUNC_STACK_H
#define ZFUNC_STACK_H

#include "base/sort.h"
#include "index/segment.h"

typedef struct Layer Layer;

struct Layer {
  Segment segment;
  Layer *under;
  size_t height; // the number of layers under it
  size_t holders;
  Store *own_store;   // if it is in memory
  Totals totals;      // with those under it, without the rows that were replaced
  KeyedList replaced; // the height and the row of each that it replaces
};

// Puts a segment on `under`, which may be NULL. Takes over the caller's hold on that, and a store
// that it `owns`, also on failure, when it gives NULL.
PRIVATE Layer *layer_new(Host *host, Layer *under, Store *store, bool owns, BlockCache *cache,
                         SegmentName name);

// Both accept NULL.
PRIVATE Layer *layer_hold(Layer *layer);
PRIVATE void layer_release(Layer *layer);

typedef struct {
  const Segment *segment;
  uint64_t *replaced; // a bit for each row, or NULL if there is none
} Level;

static inline bool row_counts(const Level *level, uint32_t row) {
  return !level->replaced || !(level->replaced[row / 64] >> row % 64 & 1);
}

typedef struct {
  size_t holders;
  Layer *top;
  unsigned column_bits;
  Totals totals;
  size_t count;
  Level levels[]; // the lowest first
} Stack;

// NULL on failure.
PRIVATE Stack *stack_new(Host *host, Layer *top, unsigned column_bits);
PRIVATE void stack_release(Stack *stack);

// How many layers from the top should be merged with a new segment of so many rows. Each then has
// several times the rows of the one above it, so a row is merged a few times in all.
PRIVATE size_t layers_to_merge(const Layer *top, uint64_t rows);

// The list of a stack's segments, as it is stored.
typedef struct {
  size_t count;
  SegmentName names[SEGMENTS_MAX + 1];
} Manifest;

PRIVATE bool manifest_read(Host *host, Text stored, Manifest *manifest);
PRIVATE void manifest_write(Host *host, const Manifest *manifest, ByteList *stored);

#endif
