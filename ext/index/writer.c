// Keeps one open block of each kind, and stores it when it is full.
#include "index/writer.h"

#include "base/hash.h"

// Offsets in a block of words have 16 bits, and one more group must still fit.
enum { WORDS_BLOCK_FULL = 48000 };

struct SegmentWriter {
  Host *host;
  Store *store;
  SegmentName name;
  uint32_t stored[BLOCK_KINDS];
  ByteList block; // any that is put together at the end
  // The directory.
  uint32_t row_count;
  Totals totals;
  int64_t last_id;
  ByteList first_ids;
  ByteList first_words;
  // The open block of rows.
  LIST_OF(int64_t) ids;
  ByteList lengths;
  // The open block of postings, and the word's open chunk.
  ByteList chunks;
  Postings postings;
  uint32_t chunk_from;
  uint32_t next_row;
  uint32_t gaps[POSTINGS_PER_CHUNK];
  Uses uses[POSTINGS_PER_CHUNK];
  // The open block of words.
  size_t word_count;
  uint64_t last_address; // in the group
  ByteList group_offsets;
  ByteList words;
  ByteList entries;
  uint64_t signature[SIGNATURE_SLICES];
};

SegmentWriter *writer_new(Host *host, Workshop *workshop) {
  SegmentWriter *writer = host_zeroed(host, 1, sizeof *writer);
  if (writer) {
    writer->host = host;
    writer->store = workshop->store;
    writer->name.number = workshop->next_number++;
  }
  return writer;
}

// Empties the list.
static void store_block(SegmentWriter *writer, BlockKind kind, ByteList *block) {
  Host *host = writer->host;
  const uint64_t number = block_number(writer->name.number, kind, writer->stored[kind]++);
  writer->name.digest = hash_step(writer->name.digest, block_seal(host, number, block));
  if (host_spend(host, block->count))
    writer->store->write(writer->store, host, number, bytes_text(block));
  block->count = 0;
}

static void move_bytes(Host *host, ByteList *to, ByteList *from) {
  bytes_append(host, to, bytes_text(from));
  from->count = 0;
}

static unsigned bits_needed(uint64_t number) {
  unsigned bits = 0;
  for (; number; number >>= 1)
    bits++;
  return bits;
}

// An id is stored as what it has above an unbroken run, which is mostly nothing.
static void store_rows(SegmentWriter *writer) {
  Host *host = writer->host;
  const int64_t *ids = writer->ids.at;
  const size_t last = writer->ids.count - 1;
  const size_t id_size = (bits_needed((uint64_t)ids[last] - (uint64_t)ids[0] - last) + 7) / 8;
  put_fixed(host, &writer->first_ids, (uint64_t)ids[0], 8);
  put_fixed(host, &writer->block, id_size, 1);
  move_bytes(host, &writer->block, &writer->lengths);
  for (size_t i = 0; i <= last; i++)
    put_fixed(host, &writer->block, (uint64_t)ids[i] - (uint64_t)ids[0] - i, id_size);
  store_block(writer, BLOCK_ROWS, &writer->block);
  writer->ids.count = 0;
}

uint32_t writer_add_row(SegmentWriter *writer, int64_t id, Lengths lengths) {
  int64_t *added = LIST_EXTEND(writer->host, &writer->ids, 1);
  if (!added || (writer->row_count == SEGMENT_ROWS_MAX && !host_fail(writer->host, STATUS_TOO_BIG)))
    return 0;
  *added = writer->last_id = id;
  put_fixed(writer->host, &writer->lengths, (uint64_t)(lengths.first | lengths.all << 8), 2);
  totals_add(&writer->totals, lengths);
  if (writer->ids.count == ROWS_PER_BLOCK)
    store_rows(writer);
  return writer->row_count++;
}

static unsigned bits_for_chunk(const uint32_t numbers[POSTINGS_PER_CHUNK]) {
  uint32_t all = 0;
  for (size_t i = 0; i < POSTINGS_PER_CHUNK; i++)
    all |= numbers[i];
  return bits_needed(all);
}

static void put_packed(Host *host, ByteList *list, const uint32_t *numbers, unsigned bits) {
  uint8_t *bytes = LIST_EXTEND(host, list, (size_t)bits * POSTINGS_PER_CHUNK / 8);
  uint64_t pending = 0;
  for (unsigned i = 0, filled = 0; bytes && i < POSTINGS_PER_CHUNK; i++) {
    pending |= (uint64_t)numbers[i] << filled;
    for (filled += bits; filled >= 8; filled -= 8, pending >>= 8)
      *bytes++ = (uint8_t)pending;
  }
}

static void put_chunk(SegmentWriter *writer, size_t count) {
  enum { CHUNK_SIZE_MAX = 10 * POSTINGS_PER_CHUNK };
  Host *host = writer->host;
  ByteList *chunks = &writer->chunks;
  if ((chunks->count + CHUNK_SIZE_MAX) >> POSTINGS_BLOCK_BITS)
    store_block(writer, BLOCK_POSTINGS, chunks);
  if (writer->postings.count == count)
    writer->postings.address =
        (uint64_t)writer->stored[BLOCK_POSTINGS] << POSTINGS_BLOCK_BITS | chunks->count;
  if (count < POSTINGS_PER_CHUNK) {
    for (size_t i = 0; i < count; i++)
      put_posting(host, chunks, writer->gaps[i], writer->uses[i]);
    return;
  }
  const unsigned gap_bits = bits_for_chunk(writer->gaps);
  const unsigned uses_bits = bits_for_chunk(writer->uses);
  put_varint(host, chunks, writer->next_row - writer->chunk_from);
  put_fixed(host, chunks, gap_bits | uses_bits << 8, 2);
  put_packed(host, chunks, writer->gaps, gap_bits);
  put_packed(host, chunks, writer->uses, uses_bits);
  writer->chunk_from = writer->next_row;
}

void writer_add_posting(SegmentWriter *writer, uint32_t row, Uses uses) {
  const size_t place = writer->postings.count++ % POSTINGS_PER_CHUNK;
  writer->gaps[place] = row - writer->next_row;
  writer->uses[place] = uses;
  writer->next_row = row + 1;
  if (place + 1 == POSTINGS_PER_CHUNK)
    put_chunk(writer, POSTINGS_PER_CHUNK);
}

static void put_group_offsets(SegmentWriter *writer) {
  put_fixed(writer->host, &writer->group_offsets, writer->words.count, 2);
  put_fixed(writer->host, &writer->group_offsets, writer->entries.count, 2);
  writer->last_address = 0;
}

static void store_words(SegmentWriter *writer) {
  Host *host = writer->host;
  const size_t groups = (writer->word_count + WORDS_PER_GROUP - 1) / WORDS_PER_GROUP;
  put_group_offsets(writer);
  put_fixed(host, &writer->block, groups, 1);
  move_bytes(host, &writer->block, &writer->group_offsets);
  for (size_t slice = 0; groups >= SIGNED_FROM_GROUPS && slice < SIGNATURE_SLICES; slice++)
    put_fixed(host, &writer->block, writer->signature[slice], 8);
  move_bytes(host, &writer->block, &writer->words);
  move_bytes(host, &writer->block, &writer->entries);
  store_block(writer, BLOCK_WORDS, &writer->block);
  memset(writer->signature, 0, sizeof writer->signature);
  writer->word_count = 0;
}

static void put_sized(Host *host, ByteList *list, Text word) {
  put_fixed(host, list, word.size, 1);
  bytes_append(host, list, word);
}

static void put_entry(SegmentWriter *writer, WordTag tag) {
  Host *host = writer->host;
  const Postings postings = writer->postings;
  put_varint(host, &writer->entries, (uint64_t)postings.count << 1 | (tag != 0));
  if (tag)
    put_varint(host, &writer->entries, tag);
  if (postings.count == 1) {
    put_posting(host, &writer->entries, writer->gaps[0], writer->uses[0]);
    return;
  }
  put_varint(host, &writer->entries, postings.address - writer->last_address);
  writer->last_address = postings.address;
}

void writer_end_word(SegmentWriter *writer, Text word, WordTag tag) {
  const uint32_t count = writer->postings.count;
  if (!count)
    return;
  if (count > 1 && count % POSTINGS_PER_CHUNK)
    put_chunk(writer, count % POSTINGS_PER_CHUNK);
  if (!writer->word_count)
    put_sized(writer->host, &writer->first_words, word);
  if (writer->word_count % WORDS_PER_GROUP == 0)
    put_group_offsets(writer);
  put_sized(writer->host, &writer->words, word);
  put_entry(writer, tag);
  for (size_t end = 1 + GRAM_SIZE; end <= word.size + 1; end++)
    writer->signature[slice_of_gram(word, end)] |= (uint64_t)1
                                                   << writer->word_count / WORDS_PER_GROUP;
  writer->postings.count = writer->chunk_from = writer->next_row = 0;
  if (++writer->word_count % WORDS_PER_GROUP == 0 &&
      (writer->word_count / WORDS_PER_GROUP == GROUPS_PER_BLOCK ||
       writer->words.count + writer->entries.count > WORDS_BLOCK_FULL))
    store_words(writer);
}

static void store_directory(SegmentWriter *writer) {
  Host *host = writer->host;
  put_varint(host, &writer->block, writer->row_count);
  put_varint(host, &writer->block, writer->totals.rows);
  put_varint(host, &writer->block, writer->totals.first_words);
  put_varint(host, &writer->block, writer->totals.all_words);
  put_fixed(host, &writer->block, (uint64_t)writer->last_id, 8);
  move_bytes(host, &writer->block, &writer->first_ids);
  move_bytes(host, &writer->block, &writer->first_words);
  store_block(writer, BLOCK_DIRECTORY, &writer->block);
}

SegmentName writer_finish(SegmentWriter *writer) {
  if (writer->ids.count)
    store_rows(writer);
  if (writer->word_count)
    store_words(writer);
  if (writer->chunks.count)
    store_block(writer, BLOCK_POSTINGS, &writer->chunks);
  store_directory(writer);
  const SegmentName name = writer->name;
  void *const lists[] = {writer->block.at,   writer->first_ids.at,     writer->first_words.at,
                         writer->ids.at,     writer->lengths.at,       writer->chunks.at,
                         writer->entries.at, writer->group_offsets.at, writer->words.at};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    host_free(lists[i]);
  host_free(writer);
  return name;
}
