// A segment, open for reading: its directory, and its rows. Rows are numbered from 0 by rising id.
#ifndef ZFUNC_SEGMENT_H
#define ZFUNC_SEGMENT_H

#include "index/cache.h"

// What rarity and length are measured against. Rows without words do not count.
typedef struct {
  uint64_t rows;
  uint64_t first_words; // in the first column, as the codes of their lengths have it
  uint64_t all_words;
} Totals;

static inline void totals_add(Totals *totals, Lengths lengths) {
  totals->rows += lengths.all > 0;
  totals->first_words += length_of_code(lengths.first);
  totals->all_words += length_of_code(lengths.all);
}

typedef struct {
  SegmentName name;
  Store *store;
  BlockCache *cache;
  CachedBlock *directory;
  uint32_t row_count;
  Totals totals;
  int64_t last_id;
  const uint8_t *first_ids;  // eight bytes for each block of rows
  LIST_OF(Text) first_words; // for each block of the vocabulary
} Segment;

// Close it after a failure too.
PRIVATE bool segment_open(Host *host, Segment *segment, Store *store, BlockCache *cache,
                          SegmentName name);
PRIVATE void segment_close(Segment *segment);

// As cache_hold.
static inline bool segment_hold(Host *host, const Segment *segment, BlockKind kind, uint64_t index,
                                CachedBlock **held) {
  if (index >> BLOCK_INDEX_BITS)
    return host_fail(host, STATUS_DAMAGED);
  return cache_hold(host, segment->cache, segment->store, segment->name.digest,
                    block_number(segment->name.number, kind, (uint32_t)index), held);
}

PRIVATE void segments_erase(Host *host, Store *store, uint32_t first_number, uint32_t end_number);

// A block of rows. Starts zeroed, and ends with block_release.
typedef struct {
  CachedBlock *block;
  const Segment *segment;
  uint32_t first;
  uint32_t count;
  const uint8_t *lengths;
  const uint8_t *id_offsets;
  size_t id_size;
} RowBlock;

PRIVATE bool rows_load(Host *host, const Segment *segment, uint32_t row, RowBlock *rows);

// Makes it the block that has this row.
static inline bool rows_reach(Host *host, const Segment *segment, uint32_t row, RowBlock *rows) {
  return (rows->segment == segment && row - rows->first < rows->count) ||
         rows_load(host, segment, row, rows);
}

static inline Lengths row_lengths(const RowBlock *rows, uint32_t row) {
  const uint8_t *codes = rows->lengths + 2 * (size_t)(row % ROWS_PER_BLOCK);
  return (Lengths){codes[0], codes[1]};
}

static inline int64_t row_id(const RowBlock *rows, uint32_t row) {
  const size_t place = row % ROWS_PER_BLOCK;
  const uint64_t first = load_word(rows->segment->first_ids + 8 * (size_t)(row / ROWS_PER_BLOCK));
  const uint64_t offset = load_word(rows->id_offsets + place * rows->id_size);
  return (int64_t)(first + place + (offset & low_bits(8 * rows->id_size)));
}

// Finds the row with an id, and reaches it. False if there is none.
PRIVATE bool segment_find_id(Host *host, const Segment *segment, int64_t id, RowBlock *rows,
                             uint32_t *row);

#endif
