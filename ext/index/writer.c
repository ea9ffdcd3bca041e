// Keeps one open block of rows and one of terms, and stores each when it is full.
#include "index/writer.h"

#include "index/signature.h"

// Offsets in a block of terms have 16 bits, and one more group must still fit.
enum { TERMS_BLOCK_FULL = 40000 };

static SegmentWriter *writer_for(Host *host, SegmentHome home, SegmentName name) {
  SegmentWriter *writer = host_ok(host) ? host_zeroed(host, 1, sizeof *writer) : NULL;
  if (writer) {
    writer->blocks = (BlockWriter){.host = host, .store = home.store, .name = name};
    writer->postings.blocks = &writer->blocks;
    writer->postings.layout = home.layout;
  }
  return writer;
}

SegmentWriter *writer_new(Host *host, Destination *destination) {
  return writer_for(host, destination->home, (SegmentName){destination->next_number++, 0});
}

SegmentWriter *writer_resume(Host *host, const Segment *segment) {
  SegmentWriter *writer = writer_for(host, segment->home, segment->name);
  if (!writer)
    return NULL;
  memcpy(writer->blocks.counts, segment->block_counts, sizeof segment->block_counts);
  writer->totals = segment->totals;
  writer->last_id = segment->last_id;
  writer->top_boost = segment->top_boost;
  bytes_append(host, &writer->first_ids,
               (Text){segment->first_ids, (size_t)(segment->term_starts - segment->first_ids)});
  bytes_append(host, &writer->term_starts,
               (Text){segment->term_starts, 4 * (size_t)segment->block_counts[BLOCK_TERMS]});
  bytes_append(host, &writer->first_terms, segment->first_terms);
  RowBlock rows = {0};
  for (Docid first = 0; first < segment->row_count && rows_load(host, segment, first, &rows);
       first += ROWS_PER_BLOCK) {
    Norms *norms = LIST_EXTEND(host, &writer->norms, rows.count);
    if (norms)
      memcpy(norms, rows.norms, rows.count * sizeof *norms);
  }
  block_release(&rows.block);
  writer->postings.norms = writer->norms.at;
  return writer;
}

static void move_bytes(Host *host, ByteList *to, ByteList *from) {
  bytes_append(host, to, bytes_text(from));
  from->count = 0;
}

// An id is stored as what it has above an unbroken run, which is mostly nothing.
static void store_rows(SegmentWriter *writer) {
  Host *host = writer->blocks.host;
  const int64_t *ids = writer->ids.at;
  const size_t count = writer->ids.count;
  if (!count || !host_ok(host))
    return;
  const size_t id_size =
      (bit_length((uint64_t)ids[count - 1] - (uint64_t)ids[0] - (count - 1)) + 7) / 8;
  const Norms *norms = writer->norms.at + writer->norms.count - count;
  put_fixed(host, &writer->first_ids, (uint64_t)ids[0], 8);
  put_fixed(host, &writer->block, id_size, 1);
  bytes_append(host, &writer->block, (Text){(const uint8_t *)norms, count * sizeof *norms});
  for (size_t i = 0; id_size && i < count; i++)
    put_fixed(host, &writer->block, (uint64_t)ids[i] - (uint64_t)ids[0] - i, id_size);
  move_bytes(host, &writer->block, &writer->boosts);
  block_write(&writer->blocks, BLOCK_ROWS, &writer->block);
  writer->ids.count = 0;
}

Docid writer_add_row(SegmentWriter *writer, int64_t id, Norms norms, uint64_t boost) {
  Host *host = writer->blocks.host;
  if (writer->norms.count == SEGMENT_ROWS_MAX)
    host_fail(host, STATUS_TOO_BIG);
  int64_t *added_id = host_ok(host) ? LIST_EXTEND(host, &writer->ids, 1) : NULL;
  Norms *added_norms = added_id ? LIST_EXTEND(host, &writer->norms, 1) : NULL;
  if (!added_norms)
    return 0;
  *added_id = writer->last_id = id;
  *added_norms = norms;
  writer->postings.norms = writer->norms.at;
  writer->totals = totals_plus(writer->totals, totals_of_row(norms));
  writer->top_boost = boost > writer->top_boost ? boost : writer->top_boost;
  if (writer->postings.layout->has_boost)
    put_fixed(host, &writer->boosts, boost, 8);
  if (writer->ids.count == ROWS_PER_BLOCK)
    store_rows(writer);
  return (Docid)writer->norms.count - 1;
}

static void put_group_offsets(SegmentWriter *writer) {
  put_fixed(writer->blocks.host, &writer->group_offsets, writer->texts.count, 2);
  put_fixed(writer->blocks.host, &writer->group_offsets, writer->entries.count, 2);
  writer->addresses[0] = writer->addresses[1] = 0;
}

static void store_terms(SegmentWriter *writer) {
  Host *host = writer->blocks.host;
  if (!writer->term_count)
    return;
  put_group_offsets(writer);
  put_varint(host, &writer->block, (writer->term_count + TERMS_PER_GROUP - 1) / TERMS_PER_GROUP);
  move_bytes(host, &writer->block, &writer->group_offsets);
  move_bytes(host, &writer->block, &writer->texts);
  move_bytes(host, &writer->block, &writer->entries);
  block_write(&writer->blocks, BLOCK_TERMS, &writer->block);
  writer->term_count = 0;
}

static void put_sized(Host *host, ByteList *list, Text text) {
  put_fixed(host, list, text.size, 1);
  bytes_append(host, list, text);
}

static void put_entry(SegmentWriter *writer, Tag tag, const PostingList *list) {
  Host *host = writer->blocks.host;
  ByteList *entry = &writer->entry;
  if (!is_inline_list(list)) {
    uint64_t *last = &writer->addresses[list->kind == LIST_SKIPPED];
    put_varint(host, entry, list->address - *last);
    *last = list->address;
  }
  if (tag)
    put_varint(host, entry, tag);
  if (list->kind != LIST_SINGLE)
    put_varint(host, entry, list->count);
  if (is_inline_list(list))
    bytes_append(host, entry, (Text){list->bytes, list->size});
  if (list->kind == LIST_SKIPPED)
    bytes_append(host, entry, (Text){(const uint8_t *)&list->impacts, sizeof list->impacts});
  put_varint(host, &writer->entries, entry->count << 3 | (size_t)list->kind << 1 | (tag != 0));
  move_bytes(host, &writer->entries, entry);
}

void writer_end_term(SegmentWriter *writer, Text text, Tag tag) {
  Host *host = writer->blocks.host;
  const PostingList list = postings_writer_end_term(&writer->postings);
  if (!list.count)
    return;
  if (!writer->term_count) {
    put_fixed(host, &writer->term_starts, writer->first_terms.count, 4);
    put_sized(host, &writer->first_terms, text);
  }
  if (writer->term_count % TERMS_PER_GROUP == 0)
    put_group_offsets(writer);
  put_sized(host, &writer->texts, text);
  put_entry(writer, tag, &list);
  if (++writer->term_count % TERMS_PER_GROUP == 0 &&
      (writer->term_count / TERMS_PER_GROUP == GROUPS_PER_BLOCK ||
       writer->texts.count + writer->entries.count > TERMS_BLOCK_FULL))
    store_terms(writer);
}

static void store_directory(SegmentWriter *writer) {
  Host *host = writer->blocks.host;
  put_varint(host, &writer->block, writer->norms.count);
  put_totals(host, &writer->block, writer->totals);
  put_fixed(host, &writer->block, (uint64_t)writer->last_id, 8);
  put_fixed(host, &writer->block, writer->top_boost, 8);
  for (BlockKind kind = BLOCK_TERMS; kind <= BLOCK_POSITIONS; kind++)
    put_varint(host, &writer->block, writer->blocks.counts[kind]);
  move_bytes(host, &writer->block, &writer->first_ids);
  move_bytes(host, &writer->block, &writer->term_starts);
  move_bytes(host, &writer->block, &writer->first_terms);
  block_write(&writer->blocks, BLOCK_DIRECTORY, &writer->block);
}

SegmentName writer_finish(SegmentWriter *writer) {
  store_rows(writer);
  store_terms(writer);
  postings_writer_finish(&writer->postings);
  store_directory(writer);
  const SegmentName name = writer->blocks.name;
  void *const lists[] = {writer->block.at,       writer->norms.at,       writer->first_ids.at,
                         writer->term_starts.at, writer->first_terms.at, writer->ids.at,
                         writer->boosts.at,      writer->texts.at,       writer->group_offsets.at,
                         writer->entries.at,     writer->entry.at};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    host_free(lists[i]);
  host_free(writer);
  return name;
}

bool writer_sign(Host *host, SegmentHome home, SegmentName *name, uint32_t *stripe, size_t most) {
  Segment *segment = segment_open(host, home, *name);
  if (!segment)
    return false;
  BlockWriter blocks = {.host = host, .store = home.store, .name = *name};
  const size_t stripes = signature_stripes(segment);
  for (; *stripe < stripes && most > 0 && host_ok(host); most--)
    signature_write_stripe(&blocks, segment, (*stripe)++);
  segment_release(segment);
  *name = blocks.name;
  return *stripe >= stripes && host_ok(host);
}
