// Reads the docids of a list in their order. join.c asks it for given ones, and occurrences.c has
// its positions.
#include "index/postings_cursor.h"

void postings_enter(PostingsCursor *cursor, const Segment *segment) {
  block_release(&cursor->skips);
  block_release(&cursor->block);
  block_release(&cursor->positions.block);
  cursor->is_open = false;
  cursor->unswept = cursor->positions.next_address = 0;
  cursor->segment = segment;
  cursor->column_bits = segment ? column_bits_of(segment->home.layout) : 0;
}

void postings_close(PostingsCursor *cursor) {
  postings_enter(cursor, NULL);
  host_free(cursor->columns.at);
}

bool read_chunk_columns(PostingsCursor *cursor) {
  Parser parser = cursor->rest;
  cursor->positions_address = take_varint(&parser);
  uint64_t next_column = 0;
  for (bool is_last = false; !is_last && !parser.damaged;) {
    const uint64_t head = take_varint(&parser);
    const unsigned width = 1 + (head & 31);
    const uint8_t *packed = take_bytes(&parser, packed_size(cursor->chunk.count, width)).bytes;
    ColumnFrequencies *column = LIST_EXTEND(cursor->host, &cursor->columns, 1);
    parser.damaged |=
        !column || head >> 6 < next_column || head >> 6 >= cursor->segment->home.layout->columns;
    next_column = (head >> 6) + 1;
    if (column)
      *column = (ColumnFrequencies){packed, (uint32_t)(head >> 6), width};
    is_last = head & 32;
  }
  cursor->columns.count = parser.damaged ? 0 : cursor->columns.count;
  return !parser.damaged || host_fail(cursor->host, STATUS_DAMAGED);
}

bool postings_read(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                   PostingsBatch *batch) {
  const Docid end = cursor->segment->row_count;
  if (is_inline_list(list)) {
    for (batch->count = 0; batch->count < POSTINGS_PER_CHUNK; batch->count++) {
      batch->refs[batch->count] = bookmark->next;
      if ((batch->docids[batch->count] = pass_inline(cursor, list, bookmark, end)) == end)
        break;
    }
    return batch->count > 0 && host_spend(cursor->host, batch->count);
  }
  if (bookmark->next >= chunks_of(list) || !open_chunk(cursor, list, bookmark->next) ||
      !decode_open_chunk(cursor, batch->docids))
    return false;
  batch->count = cursor->chunk.count;
  for (uint32_t i = 0; i < batch->count; i++)
    batch->refs[i] = bookmark->next * POSTINGS_PER_CHUNK + i;
  const bool rises = batch->docids[0] >= bookmark->from;
  *bookmark = (Bookmark){bookmark->next + 1, cursor->chunk.last + 1};
  return rises || host_fail(cursor->host, STATUS_DAMAGED);
}

bool postings_sweep(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                    PostingsBatch *batch) {
  if (!postings_read(cursor, list, bookmark, batch))
    return false;
  if (is_inline_list(list))
    return true;
  const bool is_new = cursor->address >= cursor->unswept && open_frequencies(cursor) &&
                      cursor->positions_address >= cursor->positions.next_address;
  cursor->unswept = cursor->address + 1;
  return is_new || host_fail(cursor->host, STATUS_DAMAGED);
}

// Leaves the docids that are wanted at the start, and returns how many they are.
static size_t keep_wanted(PostingsCursor *cursor, const ChunkFilter *filter, WantedPostings wanted,
                          Docid *docids) {
  const size_t count = open_frequencies(cursor) ? cursor->chunk.count : 0;
  float frequencies[POSTINGS_PER_CHUNK] = {0};
  for (size_t i = 0; i < cursor->columns.count; i++) {
    const ColumnFrequencies column = cursor->columns.at[i];
    const float weight = column.column ? filter->weights[column.column] : 1e30F;
    for (size_t at = 0; at < count && (!column.column || wanted == WANTS_FREQUENT); at++)
      frequencies[at] += weight * (float)packed_at(column.packed, at, column.width);
  }
  size_t kept = 0;
  for (size_t at = 0; at < count; at++) {
    const Docid docid = docids[kept] = docids[at];
    if (frequencies[at] > filter->least_frequency &&
        rows_reach(cursor->host, cursor->segment, docid, filter->rows))
      kept += frequencies[at] >=
              filter->least_frequency +
                  filter->more_per_word * (float)length_of_code(row_norms(filter->rows, docid).all);
  }
  return kept;
}

static void collect_open_chunk(PostingsCursor *cursor, DocRange range, const ChunkFilter *filter,
                               WantedPostings wanted, DocBitmap *bitmap) {
  const Chunk *chunk = &cursor->chunk;
  const bool is_within = chunk->first >= range.from && chunk->last < range.to;
  if (chunk->is_bitmap && is_within && wanted == WANTS_ALL) {
    const unsigned shift = chunk->first % 64;
    for (size_t word = 0; 64 * word <= chunk->last - chunk->first; word++) {
      const uint64_t bits = chunk_bitmap_word(chunk, word);
      doc_bitmap_add_word(bitmap, chunk->first / 64 + word, bits << shift);
      if (bits >> 1 >> (63 - shift))
        doc_bitmap_add_word(bitmap, chunk->first / 64 + word + 1, bits >> (64 - shift));
    }
    return;
  }
  Docid docids[POSTINGS_PER_CHUNK];
  if (!decode_open_chunk(cursor, docids))
    return;
  const size_t count =
      wanted == WANTS_ALL ? chunk->count : keep_wanted(cursor, filter, wanted, docids);
  const size_t end = is_within ? count : docids_below(docids, count, range.to);
  const size_t first = is_within ? 0 : docids_below(docids, end, range.from);
  doc_bitmap_add_all(bitmap, docids + first, end - first);
}

// A posting's first occurrence is in its lowest column.
static bool is_inline_title(const PostingsCursor *cursor, const PostingList *list, PostingRef ref) {
  Parser parser = inline_parser(list, ref);
  uint64_t count = 0;
  take_inline_head(&parser, &count);
  return !(take_varint(&parser) & low_bits(cursor->column_bits));
}

static void collect_inline(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                           DocRange range, WantedPostings wanted, DocBitmap *bitmap) {
  Docid docid = 0;
  for (PostingRef ref = bookmark->next;
       (docid = pass_inline(cursor, list, bookmark, range.to)) < range.to; ref = bookmark->next) {
    if (docid >= range.from && (wanted != WANTS_TITLES || is_inline_title(cursor, list, ref)))
      doc_bitmap_add(bitmap, docid);
  }
}

// Sets where the chunk ends, if its skip tells.
static WantedPostings wanted_of_chunk(PostingsCursor *cursor, const PostingList *list,
                                      uint32_t chunk, const ChunkFilter *filter, Docid *last) {
  Impacts impacts = list->impacts;
  if (filter && list->kind == LIST_SKIPPED) {
    const uint8_t *skip = skip_of(cursor, list, chunk);
    memcpy(&impacts, skip + SKIP_SIZE - sizeof impacts, sizeof impacts);
    *last = (Docid)load_word(skip);
  }
  return filter ? filter->wanted(filter->asked, impacts) : WANTS_ALL;
}

void postings_collect(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                      DocRange range, const ChunkFilter *filter, DocBitmap *bitmap) {
  if (bookmark->from >= range.to)
    return;
  if (is_inline_list(list)) {
    const WantedPostings wanted = filter ? filter->wanted(filter->asked, list->impacts) : WANTS_ALL;
    if (wanted != WANTS_NONE)
      collect_inline(cursor, list, bookmark, range, wanted, bitmap);
    return;
  }
  for (skip_to(cursor, list, bookmark, range.from); bookmark->next < chunks_of(list);
       bookmark->next++) {
    Docid last = 0;
    const WantedPostings wanted = wanted_of_chunk(cursor, list, bookmark->next, filter, &last);
    if (wanted != WANTS_NONE) {
      if (!open_chunk(cursor, list, bookmark->next))
        return;
      last = cursor->chunk.last;
      bookmark->from = cursor->chunk.first;
      if (bookmark->from < range.to)
        collect_open_chunk(cursor, range, filter, wanted, bitmap);
    }
    if (last >= range.to)
      return;
  }
}
