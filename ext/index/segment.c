// Reads the directory and the blocks of rows, and trusts no number in them.
#include "index/segment.h"

static size_t row_block_count(const Segment *segment) {
  return ((size_t)segment->row_count + ROWS_PER_BLOCK - 1) / ROWS_PER_BLOCK;
}

bool segment_open(Host *host, Segment *segment, Store *store, BlockCache *cache, SegmentName name) {
  *segment = (Segment){.name = name, .store = store, .cache = cache};
  if (!segment_hold(host, segment, BLOCK_DIRECTORY, 0, &segment->directory))
    return false;
  Parser parser = parser_of(segment->directory->content);
  const uint64_t row_count = take_varint(&parser);
  if (row_count > SEGMENT_ROWS_MAX)
    return host_fail(host, STATUS_DAMAGED);
  segment->row_count = (uint32_t)row_count;
  segment->totals.rows = take_varint(&parser);
  segment->totals.first_words = take_varint(&parser);
  segment->totals.all_words = take_varint(&parser);
  segment->last_id = (int64_t)take_fixed(&parser, 8);
  segment->first_ids = take_bytes(&parser, 8 * row_block_count(segment)).bytes;
  while (parser.at < parser.end && !parser.damaged) {
    Text *word = LIST_EXTEND(host, &segment->first_words, 1);
    if (!word)
      return false;
    *word = take_bytes(&parser, take_fixed(&parser, 1));
    parser.damaged |= !word->size;
  }
  return (!parser.damaged && segment->totals.rows <= row_count) || host_fail(host, STATUS_DAMAGED);
}

void segment_close(Segment *segment) {
  block_release(&segment->directory);
  host_free(segment->first_words.at);
}

void segments_erase(Host *host, Store *store, uint32_t first_number, uint32_t end_number) {
  if (host_ok(host))
    store->erase(store, host, block_number(first_number, 0, 0), block_number(end_number, 0, 0));
}

bool rows_load(Host *host, const Segment *segment, uint32_t row, RowBlock *rows) {
  rows->segment = NULL;
  if (!segment_hold(host, segment, BLOCK_ROWS, row / ROWS_PER_BLOCK, &rows->block))
    return false;
  rows->first = row - row % ROWS_PER_BLOCK;
  rows->count = (uint32_t)smaller(segment->row_count - rows->first, ROWS_PER_BLOCK);
  Parser parser = parser_of(rows->block->content);
  rows->id_size = (size_t)take_fixed(&parser, 1);
  rows->lengths = take_bytes(&parser, 2 * (uint64_t)rows->count).bytes;
  rows->id_offsets = take_bytes(&parser, (uint64_t)rows->id_size * rows->count).bytes;
  if (parser.damaged || rows->id_size > 8)
    return host_fail(host, STATUS_DAMAGED);
  rows->segment = segment;
  return true;
}

bool segment_find_id(Host *host, const Segment *segment, int64_t id, RowBlock *rows,
                     uint32_t *row) {
  size_t later = 0; // the first block that starts above the id
  for (size_t end = id > segment->last_id ? 0 : row_block_count(segment); later < end;) {
    const size_t middle = (later + end) / 2;
    if ((int64_t)load_word(segment->first_ids + 8 * middle) <= id)
      later = middle + 1;
    else
      end = middle;
  }
  if (!later || !rows_reach(host, segment, (uint32_t)((later - 1) * ROWS_PER_BLOCK), rows))
    return false;
  *row = rows->first;
  for (uint32_t count = rows->count; count > 1; count -= count / 2)
    *row += row_id(rows, *row + count / 2) <= id ? count / 2 : 0;
  return row_id(rows, *row) == id;
}
