// A segment, open for reading: its directory, and its rows.
#ifndef ZFUNC_SEGMENT_H
#define ZFUNC_SEGMENT_H

#include "index/cache.h"

// Where segments are kept, and what they hold.
typedef struct {
  Store *store;
  BlockCache *cache;
  const Layout *layout;
} SegmentHome;

typedef struct {
  SegmentName name;
  SegmentHome home;
  size_t holders;
  bool owns_store; // which is then in memory
  CachedBlock *directory;
  uint32_t row_count;
  Totals totals;
  int64_t last_id;
  uint64_t top_boost;
  uint32_t block_counts[BLOCK_KINDS];
  const uint8_t *first_ids;   // eight bytes for each block of rows
  const uint8_t *term_starts; // four for each block of terms: where its first term stands
  Text first_terms;
} Segment;

// The caller is its one holder. NULL on failure.
PRIVATE Segment *segment_open(Host *host, SegmentHome home, SegmentName name);
PRIVATE void segment_release(Segment *segment); // accepts NULL

// As cache_hold.
static ALWAYS_INLINE bool segment_hold(Host *host, const Segment *segment, BlockKind kind,
                                       uint64_t index, CachedBlock **held) {
  const uint64_t number = block_number(segment->name.number, kind, 0) + index;
  if (index >> BLOCK_INDEX_BITS)
    return host_fail(host, STATUS_DAMAGED);
  return (*held && (*held)->number == number && (*held)->digest == segment->name.digest) ||
         cache_hold(host, segment->home.cache, segment->home.store, segment->name.digest, number,
                    held);
}

// The bytes from an address to the end of its block. The parser is damaged after a failure.
static ALWAYS_INLINE Parser segment_parser_at(Host *host, const Segment *segment, BlockKind kind,
                                              uint64_t address, CachedBlock **held) {
  static const uint8_t NOTHING[CHECKSUM_SIZE];
  if (!segment_hold(host, segment, kind, address >> ADDRESS_OFFSET_BITS, held))
    return (Parser){NOTHING, NOTHING, true};
  Parser parser = parser_of((*held)->content);
  take_bytes(&parser, address & low_bits(ADDRESS_OFFSET_BITS));
  return parser;
}

// Erases the blocks of the segments with the numbers [first, end).
PRIVATE void segments_erase(Host *host, Store *store, uint32_t first, uint32_t end);

// A block of rows. Starts zeroed, and ends with block_release.
typedef struct {
  CachedBlock *block;
  const Segment *segment;
  Docid first;
  uint32_t count;
  const uint8_t *norms;
  const uint8_t *id_offsets;
  size_t id_size;
  const uint8_t *boosts; // or NULL
} RowBlock;

PRIVATE bool rows_load(Host *host, const Segment *segment, Docid docid, RowBlock *rows);

// Makes it the block that has this row.
static ALWAYS_INLINE bool rows_reach(Host *host, const Segment *segment, Docid docid,
                                     RowBlock *rows) {
  return (rows->segment == segment && docid - rows->first < rows->count) ||
         rows_load(host, segment, docid, rows);
}

static inline Norms row_norms(const RowBlock *rows, Docid docid) {
  const uint8_t *codes = rows->norms + 2 * (size_t)(docid % ROWS_PER_BLOCK);
  return (Norms){codes[0], codes[1]};
}

static inline int64_t row_id(const RowBlock *rows, Docid docid) {
  const size_t index = docid % ROWS_PER_BLOCK;
  const uint64_t first = load_word(rows->segment->first_ids + 8 * (size_t)(docid / ROWS_PER_BLOCK));
  const uint64_t offset = load_word(rows->id_offsets + index * rows->id_size);
  return (int64_t)(first + index + (offset & low_bits(8 * rows->id_size)));
}

static inline uint64_t row_boost(const RowBlock *rows, Docid docid) {
  return rows->boosts ? load_word(rows->boosts + 8 * (size_t)(docid % ROWS_PER_BLOCK)) : 0;
}

// The id of a row. Where ids have no gaps, the directory alone tells it.
PRIVATE int64_t segment_id_of(Host *host, const Segment *segment, Docid docid, RowBlock *rows);

// Finds the row with an id. False if there is none.
PRIVATE bool segment_find_id(Host *host, const Segment *segment, int64_t id, RowBlock *rows,
                             Docid *docid);

#endif
