// What the readers of postings share: the steps through skips, chunks and inline lists.
#ifndef ZFUNC_POSTINGS_CURSOR_H
#define ZFUNC_POSTINGS_CURSOR_H

#include "index/postings.h"

static inline uint32_t chunks_of(const PostingList *list) {
  return (list->count + POSTINGS_PER_CHUNK - 1) / POSTINGS_PER_CHUNK;
}

// A chunk's last docid in four bytes, its address in six, and its impacts. After a failure, a chunk
// that would end all lists.
static ALWAYS_INLINE const uint8_t *skip_of(PostingsCursor *cursor, const PostingList *list,
                                            uint32_t chunk) {
  static const uint8_t NO_SKIP[SKIP_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF};
  const uint64_t number = list->address + chunk;
  const size_t offset = (size_t)(number % SKIPS_PER_BLOCK) * SKIP_SIZE;
  if (segment_hold(cursor->host, cursor->segment, BLOCK_SKIPS, number / SKIPS_PER_BLOCK,
                   &cursor->skips) &&
      LIKELY(offset + SKIP_SIZE <= cursor->skips->content.size))
    return cursor->skips->content.bytes + offset;
  host_fail(cursor->host, STATUS_DAMAGED);
  return NO_SKIP;
}

static ALWAYS_INLINE bool open_chunk(PostingsCursor *cursor, const PostingList *list,
                                     uint32_t chunk) {
  const uint64_t address = list->kind == LIST_CHUNK
                               ? list->address
                               : load_word(skip_of(cursor, list, chunk) + 4) & low_bits(48);
  const uint32_t count =
      (uint32_t)smaller(list->count - chunk * POSTINGS_PER_CHUNK, POSTINGS_PER_CHUNK);
  if (cursor->is_open && cursor->address == address && cursor->chunk.count == count)
    return host_ok(cursor->host);
  cursor->address = address;
  cursor->columns.count = 0;
  cursor->positioned = UINT32_MAX;
  cursor->segment->home.cache->chunks_opened++;
  cursor->rest =
      segment_parser_at(cursor->host, cursor->segment, BLOCK_POSTINGS, address, &cursor->block);
  cursor->is_open = chunk_open(&cursor->chunk, &cursor->rest, count, cursor->segment->row_count);
  return cursor->is_open ? host_spend(cursor->host, count)
                         : host_fail(cursor->host, STATUS_DAMAGED);
}

PRIVATE bool read_chunk_columns(PostingsCursor *cursor);

static ALWAYS_INLINE bool open_frequencies(PostingsCursor *cursor) {
  return cursor->columns.count || read_chunk_columns(cursor);
}

static ALWAYS_INLINE Parser inline_parser(const PostingList *list, uint32_t offset) {
  return (Parser){list->bytes + offset, list->bytes + list->size, false};
}

// Returns the posting's gap, and leaves the parser at its occurrences.
static ALWAYS_INLINE uint64_t take_inline_head(Parser *parser, uint64_t *occurrences) {
  const uint64_t head = take_varint(parser);
  *occurrences = head & 1 ? 1 : take_varint(parser);
  parser->damaged |= *occurrences - 1 >= (size_t)(parser->end - parser->at);
  *occurrences = parser->damaged ? 0 : *occurrences;
  return head >> 1;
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

static inline bool decode_open_chunk(PostingsCursor *cursor, Docid *docids) {
  return chunk_decode(&cursor->chunk, docids) || host_fail(cursor->host, STATUS_DAMAGED);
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

#endif
