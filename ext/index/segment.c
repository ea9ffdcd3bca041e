// Reads the directory and the blocks of rows, and trusts no number in them.
#include "index/segment.h"

static size_t row_block_count(const Segment *segment) {
  return ((size_t)segment->row_count + ROWS_PER_BLOCK - 1) / ROWS_PER_BLOCK;
}

static bool read_directory(Segment *segment) {
  Parser parser = parser_of(segment->directory->content);
  const uint64_t row_count = take_varint(&parser);
  segment->row_count = (uint32_t)row_count & SEGMENT_ROWS_MAX;
  segment->totals = take_totals(&parser);
  segment->last_id = (int64_t)take_fixed(&parser, 8);
  segment->top_boost = take_fixed(&parser, 8);
  for (BlockKind kind = BLOCK_TERMS; kind <= BLOCK_POSITIONS; kind++)
    segment->block_counts[kind] = (uint32_t)(take_varint(&parser) & low_bits(BLOCK_INDEX_BITS));
  segment->first_ids = take_bytes(&parser, 8 * row_block_count(segment)).bytes;
  segment->term_starts =
      take_bytes(&parser, 4 * (uint64_t)segment->block_counts[BLOCK_TERMS]).bytes;
  segment->first_terms = (Text){parser.at, (size_t)(parser.end - parser.at)};
  return !parser.damaged && row_count <= SEGMENT_ROWS_MAX && segment->totals.rows <= row_count;
}

Segment *segment_open(Host *host, SegmentHome home, SegmentName name) {
  Segment *segment = host_ok(host) ? host_resize(host, NULL, 1, sizeof *segment) : NULL;
  if (!segment)
    return NULL;
  *segment = (Segment){.name = name, .home = home, .holders = 1};
  if (segment_hold(host, segment, BLOCK_DIRECTORY, 0, &segment->directory) &&
      read_directory(segment))
    return segment;
  host_fail(host, STATUS_DAMAGED);
  segment_release(segment);
  return NULL;
}

void segment_release(Segment *segment) {
  if (!segment || --segment->holders > 0)
    return;
  block_release(&segment->directory);
  memory_store_free(segment->owns_store ? segment->home.store : NULL);
  host_free(segment);
}

void segments_erase(Host *host, Store *store, uint32_t first, uint32_t end) {
  if (host_ok(host))
    store->erase(store, host, block_number(first, 0, 0), block_number(end, 0, 0));
}

bool rows_load(Host *host, const Segment *segment, Docid docid, RowBlock *rows) {
  rows->segment = NULL;
  if (!segment_hold(host, segment, BLOCK_ROWS, docid / ROWS_PER_BLOCK, &rows->block))
    return false;
  rows->first = docid - docid % ROWS_PER_BLOCK;
  rows->count = (uint32_t)smaller(segment->row_count - rows->first, ROWS_PER_BLOCK);
  Parser parser = parser_of(rows->block->content);
  rows->id_size = (size_t)take_fixed(&parser, 1);
  rows->norms = take_bytes(&parser, 2 * (uint64_t)rows->count).bytes;
  rows->id_offsets = take_bytes(&parser, (uint64_t)rows->id_size * rows->count).bytes;
  rows->boosts =
      segment->home.layout->has_boost ? take_bytes(&parser, 8 * (uint64_t)rows->count).bytes : NULL;
  if (parser.damaged || rows->id_size > 8)
    return host_fail(host, STATUS_DAMAGED);
  rows->segment = segment;
  return true;
}

static bool has_unbroken_ids(const Segment *segment) {
  return (uint64_t)segment->last_id - load_word(segment->first_ids) == segment->row_count - 1;
}

int64_t segment_id_of(Host *host, const Segment *segment, Docid docid, RowBlock *rows) {
  if (has_unbroken_ids(segment))
    return (int64_t)(load_word(segment->first_ids) + docid);
  return rows_reach(host, segment, docid, rows) ? row_id(rows, docid) : 0;
}

bool segment_find_id(Host *host, const Segment *segment, int64_t id, RowBlock *rows, Docid *docid) {
  if (!segment->row_count || id > segment->last_id || id < (int64_t)load_word(segment->first_ids))
    return false;
  *docid = (Docid)((uint64_t)id - load_word(segment->first_ids));
  if (has_unbroken_ids(segment))
    return true;
  size_t block = 0;
  for (size_t count = row_block_count(segment); count > 1; count -= count / 2)
    block += (int64_t)load_word(segment->first_ids + 8 * (block + count / 2)) <= id ? count / 2 : 0;
  if (!rows_reach(host, segment, (Docid)(block * ROWS_PER_BLOCK), rows))
    return false;
  *docid = rows->first;
  for (uint32_t count = rows->count; count > 1; count -= count / 2)
    *docid += row_id(rows, *docid + count / 2) <= id ? count / 2 : 0;
  return row_id(rows, *docid) == id;
}
