// Asks a list for given rows. A chunk that spans only a few of them is asked for each, and any
// other is decoded.
#include "index/postings_cursor.h"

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
                          const DocidIndex *index, const float *weights, Joined *joined) {
  const Docid end = index->docids[index->count - 1] + 1;
  size_t found = 0;
  Docid docid = 0;
  for (PostingRef ref = bookmark->next; (docid = pass_inline(cursor, list, bookmark, end)) < end;
       ref = bookmark->next) {
    const size_t at = docid < index->docids[0] ? 0 : docid_index_find(index, docid);
    if (index->docids[at] != docid)
      continue;
    joined[found] = (Joined){(uint32_t)at, ref, 0, false};
    if (weights)
      weigh_inline(cursor, list, weights, &joined[found]);
    found++;
  }
  return found;
}

// These join the docids [from, to), which all lie within the open chunk, and leave refs as indexes
// in it.

static size_t ask_chunk(const Chunk *chunk, const Docid *docids, Range asked, Joined *joined) {
  size_t found = 0;
  for (size_t at = asked.from; at < asked.to; at++) {
    const uint32_t ref = chunk_find(chunk, docids[at]);
    if (ref < chunk->count)
      joined[found++] = (Joined){(uint32_t)at, ref, 0, false};
  }
  return found;
}

static size_t join_decoded(PostingsCursor *cursor, const DocidIndex *index, Range asked,
                           Joined *joined) {
  enum { SEARCHED_FROM = 8 }; // docids for each posting
  const Docid *docids = index->docids;
  const size_t count = cursor->chunk.count;
  Docid own[POSTINGS_PER_CHUNK];
  size_t found = 0;
  if (!decode_open_chunk(cursor, own))
    return 0;
  const size_t end = own[count - 1] <= docids[asked.to - 1]
                         ? count
                         : docids_below(own, count, docids[asked.to - 1] + 1);
  size_t ref = own[0] >= docids[asked.from] ? 0 : docids_below(own, end, docids[asked.from]);
  if (index->starts || asked.to - asked.from > SEARCHED_FROM * count) {
    const DocidIndex part = {docids + asked.from, asked.to - asked.from, 0, NULL};
    for (; ref < end; ref++) {
      const size_t at = index->starts ? docid_index_find(index, own[ref])
                                      : asked.from + docid_index_find(&part, own[ref]);
      joined[found] = (Joined){(uint32_t)at, (PostingRef)ref, 0, false};
      found += docids[at] == own[ref];
    }
    return found;
  }
  for (size_t at = asked.from; ref < end && at < asked.to;) {
    const Docid sought = docids[at];
    const Docid had = own[ref];
    joined[found] = (Joined){(uint32_t)at, (PostingRef)ref, 0, false};
    found += sought == had;
    at += sought <= had;
    ref += had <= sought;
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
static ALWAYS_INLINE size_t first_not_below(const DocidIndex *index, size_t at, Docid docid) {
  const Docid *docids = index->docids;
  const size_t count = index->count;
  if (at == count || docids[at] >= docid)
    return at;
  if (docid > docids[count - 1] || docids[++at] >= docid)
    return docid > docids[count - 1] ? count : at;
  if (index->starts)
    return docid_index_find(index, docid);
  size_t step = 1;
  for (; step <= count - at && docids[at + step - 1] < docid; step *= 2)
    at += step;
  return at + docids_below(docids + at, smaller(step - 1, count - at), docid);
}

size_t postings_join_indexed(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                             const DocidIndex *index, const float *weights, Joined *joined) {
  enum { POSTINGS_PER_ASKING = 3 }; // so many are decoded in the time that one is asked for
  if (!index->count || bookmark->from > index->docids[index->count - 1])
    return 0;
  if (is_inline_list(list))
    return join_inline(cursor, list, bookmark, index, weights, joined);
  const Chunk *chunk = &cursor->chunk;
  size_t found = 0;
  for (Range asked = {0, 0}; asked.to < index->count &&
                             skip_to(cursor, list, bookmark, index->docids[asked.to]) &&
                             open_chunk(cursor, list, bookmark->next);) {
    bookmark->from = chunk->first;
    asked.from = first_not_below(index, asked.to, chunk->first);
    asked.to = first_not_below(index, asked.from, chunk->last + 1);
    const size_t added =
        (asked.to - asked.from) * (chunk->is_bitmap ? 1 : POSTINGS_PER_ASKING) <= chunk->count
            ? ask_chunk(chunk, index->docids, asked, joined + found)
            : join_decoded(cursor, index, asked, joined + found);
    if (added && weights && open_frequencies(cursor))
      weigh_open_chunk(cursor, weights, joined + found, added);
    for (const size_t end = found + added; found < end; found++)
      joined[found].ref += bookmark->next * POSTINGS_PER_CHUNK;
    bookmark->next += asked.to < index->count;
  }
  return found;
}

size_t postings_join(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                     const Docid *docids, size_t count, const float *weights, Joined *joined) {
  return postings_join_indexed(cursor, list, bookmark, &(DocidIndex){docids, count, 0, NULL},
                               weights, joined);
}
