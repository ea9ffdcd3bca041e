// The docids and frequencies of a list. occurrences.c has its positions.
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

// Moves the bookmark past the next posting of an inline list, unless that is at `end` or beyond.
// Gives its docid, or `end`.
static ALWAYS_INLINE Docid pass_inline(PostingsCursor *cursor, const PostingList *list,
                                       Bookmark *bookmark, Docid end) {
  if (bookmark->next >= list->size)
    return end;
  Parser parser = inline_parser(list, bookmark->next);
  uint64_t varints = 0;
  const uint64_t docid = bookmark->from + take_inline_head(&parser, &varints);
  if (docid >= end && docid < cursor->segment->row_count)
    return end;
  for (varints <<= list->kind == LIST_SPANS; varints > 0 && parser.at < parser.end;)
    varints -= *parser.at++ < 0x80;
  if (parser.damaged || varints > 0 || docid >= end) {
    host_fail(cursor->host, STATUS_DAMAGED);
    return end;
  }
  *bookmark = (Bookmark){(uint32_t)(parser.at - list->bytes), (Docid)docid + 1};
  return (Docid)docid;
}

static bool decode_open_chunk(PostingsCursor *cursor, Docid *docids) {
  return chunk_decode(&cursor->chunk, docids) || host_fail(cursor->host, STATUS_DAMAGED);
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

static ALWAYS_INLINE Docid last_of_chunk(PostingsCursor *cursor, const PostingList *list,
                                         uint32_t chunk) {
  return (Docid)load_word(skip_of(cursor, list, chunk));
}

// Gallops to the first chunk that reaches a docid. False if there is none.
static ALWAYS_INLINE bool skip_to(PostingsCursor *cursor, const PostingList *list,
                                  Bookmark *bookmark, Docid docid) {
  const uint32_t end = chunks_of(list);
  uint32_t low = bookmark->next;
  if (list->kind == LIST_CHUNK || low >= end)
    return low < end;
  uint32_t step = 1;
  for (; step <= end - low && last_of_chunk(cursor, list, low + step - 1) < docid; step *= 2)
    low += step;
  for (step /= 2; step > 0; step /= 2)
    low += (step <= end - low && last_of_chunk(cursor, list, low + step - 1) < docid) * step;
  bookmark->next = low;
  return low < end;
}

static void collect_open_chunk(PostingsCursor *cursor, DocRange range, DocBitmap *bitmap) {
  const Chunk *chunk = &cursor->chunk;
  const bool is_within = chunk->first >= range.from && chunk->last < range.to;
  if (chunk->is_bitmap && is_within) {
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
  const size_t end = is_within ? chunk->count : docids_below(docids, chunk->count, range.to);
  const size_t first = is_within ? 0 : docids_below(docids, end, range.from);
  doc_bitmap_add_all(bitmap, docids + first, end - first);
}

// Whether it has to be decoded. If not, `last` is where it ends.
static bool chunk_matters(PostingsCursor *cursor, const PostingList *list, uint32_t chunk,
                          const ChunkFilter *filter, Docid *last) {
  if (!filter || list->kind == LIST_CHUNK)
    return true;
  const uint8_t *skip = skip_of(cursor, list, chunk);
  Impacts impacts;
  memcpy(&impacts, skip + SKIP_SIZE - sizeof impacts, sizeof impacts);
  *last = (Docid)load_word(skip);
  return filter->may_matter(filter->asked, impacts);
}

void postings_collect(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                      DocRange range, const ChunkFilter *filter, DocBitmap *bitmap) {
  if (is_inline_list(list)) {
    for (Docid docid = 0; (docid = pass_inline(cursor, list, bookmark, range.to)) < range.to;) {
      if (docid >= range.from)
        doc_bitmap_add(bitmap, docid);
    }
    return;
  }
  if (bookmark->from >= range.to || !skip_to(cursor, list, bookmark, range.from))
    return;
  for (; bookmark->next < chunks_of(list); bookmark->next++) {
    Docid last = 0;
    if (chunk_matters(cursor, list, bookmark->next, filter, &last)) {
      if (!open_chunk(cursor, list, bookmark->next))
        return;
      last = cursor->chunk.last;
      bookmark->from = cursor->chunk.first;
      if (bookmark->from < range.to)
        collect_open_chunk(cursor, range, bitmap);
    }
    if (last >= range.to)
      return;
  }
}

static void weigh_inline(PostingsCursor *cursor, const PostingList *list, const float *weights,
                         Joined *joined) {
  Parser parser = inline_parser(list, joined->ref);
  uint64_t count = 0;
  take_inline_head(&parser, &count);
  for (; count > 0; count--) {
    const uint64_t column = take_varint(&parser) & low_bits(cursor->column_bits);
    if (list->kind == LIST_SPANS)
      take_varint(&parser);
    joined->frequency += column < cursor->segment->home.layout->columns ? weights[column] : 0;
    joined->in_title |= !column;
  }
}

static size_t join_inline(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                          const Docid *docids, size_t count, const float *weights, Joined *joined) {
  const Docid end = docids[count - 1] + 1;
  size_t found = 0;
  size_t at = 0;
  Docid docid = 0;
  for (PostingRef ref = bookmark->next; (docid = pass_inline(cursor, list, bookmark, end)) < end;
       ref = bookmark->next) {
    if (docids[at] < docid)
      at += docids[at + 1] >= docid ? 1 : docids_below(docids + at, count - at, docid);
    if (docids[at] != docid)
      continue;
    joined[found] = (Joined){(uint32_t)at, ref, 0, false};
    if (weights)
      weigh_inline(cursor, list, weights, &joined[found]);
    found++;
  }
  return found;
}

// For the docids [from, to), which all lie within the open chunk. Refs are left as indexes in it.
static size_t join_open_chunk(PostingsCursor *cursor, const Docid *docids, size_t from, size_t to,
                              Joined *joined) {
  enum { ASKED_SINGLY = 6, SEARCHED_FROM = 8 };
  const Chunk *chunk = &cursor->chunk;
  size_t found = 0;
  if (to - from <= ASKED_SINGLY || (chunk->is_bitmap && to - from <= POSTINGS_PER_CHUNK / 2)) {
    for (; from < to; from++) {
      joined[found] = (Joined){(uint32_t)from, chunk_find(chunk, docids[from]), 0, false};
      found += joined[found].ref < chunk->count;
    }
    return found;
  }
  Docid own[POSTINGS_PER_CHUNK];
  if (!decode_open_chunk(cursor, own))
    return 0;
  const bool searches = to - from > (size_t)SEARCHED_FROM * chunk->count;
  for (uint32_t at = 0; at < chunk->count && from < to;) {
    from += searches ? docids_below(docids + from, to - from - 1, own[at]) : 0;
    const Docid asked = docids[from];
    const Docid had = own[at];
    joined[found] = (Joined){(uint32_t)from, at, 0, false};
    found += asked == had;
    from += asked <= had;
    at += had <= asked;
  }
  return found;
}

static void weigh_open_chunk(PostingsCursor *cursor, const float *weights, Joined *joined,
                             size_t count) {
  for (size_t column = 0; column < cursor->columns.count; column++) {
    const ColumnFrequencies packed = cursor->columns.at[column];
    const float weight = weights[packed.column];
    for (Joined *each = joined; each < joined + count; each++) {
      const uint32_t frequency = packed_at(packed.packed, each->ref, packed.width);
      each->frequency += weight * (float)frequency;
      each->in_title |= !packed.column && frequency;
    }
  }
}

// The first from `at` on that is not below a docid, which is mostly near.
static ALWAYS_INLINE size_t gallop(const Docid *docids, size_t at, size_t count, Docid docid) {
  size_t step = 1;
  for (; step <= count - at && docids[at + step - 1] < docid; step *= 2)
    at += step;
  return at + docids_below(docids + at, smaller(step - 1, count - at), docid);
}

size_t postings_join(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                     const Docid *docids, size_t count, const float *weights, Joined *joined) {
  if (!count || bookmark->from > docids[count - 1])
    return 0;
  if (is_inline_list(list))
    return join_inline(cursor, list, bookmark, docids, count, weights, joined);
  size_t found = 0;
  for (size_t at = 0; at < count && skip_to(cursor, list, bookmark, docids[at]) &&
                      open_chunk(cursor, list, bookmark->next);) {
    bookmark->from = cursor->chunk.first;
    const size_t from = gallop(docids, at, count, cursor->chunk.first);
    at = gallop(docids, from, count, cursor->chunk.last + 1);
    const size_t added = join_open_chunk(cursor, docids, from, at, joined + found);
    if (added && weights && open_frequencies(cursor))
      weigh_open_chunk(cursor, weights, joined + found, added);
    for (const size_t end = found + added; found < end; found++)
      joined[found].ref += bookmark->next * POSTINGS_PER_CHUNK;
    bookmark->next += at < count;
  }
  return found;
}
