// A block covers 65,536 rows. As in a Roaring bitmap, it lists them while that is smaller.
#include "index/deleted.h"

#include "base/hash.h"

enum { WORDS_PER_DELETED_BLOCK = 1024, DELETED_BITMAP_SIZE = 8 * WORDS_PER_DELETED_BLOCK };

static bool has_deleted_bitmap(Host *host, SegmentView *view) {
  if (!view->deleted)
    view->deleted = host_zeroed(host, bitmap_words(view->segment->row_count), sizeof(uint64_t));
  return view->deleted != NULL;
}

void view_delete(Host *host, SegmentView *view, Docid docid, RowBlock *rows) {
  if (!has_deleted_bitmap(host, view) || !rows_reach(host, view->segment, docid, rows))
    return;
  bitmap_set(view->deleted, docid);
  view->deleted_count++;
  view->live = totals_less(view->live, totals_of_row(row_norms(rows, docid)));
}

static uint64_t number_of_deleted_block(const Segment *segment, size_t first_word) {
  return block_number(segment->name.number, BLOCK_DELETED,
                      (uint32_t)(first_word / WORDS_PER_DELETED_BLOCK));
}

static size_t words_in_deleted_block(const Segment *segment, size_t first_word) {
  return smaller(((size_t)segment->row_count + 63) / 64 - first_word, WORDS_PER_DELETED_BLOCK);
}

// Returns how many rows it has.
static uint32_t read_deleted_block(Host *host, SegmentView *view, size_t first_word, Text block) {
  const size_t rows = view->segment->row_count - 64 * first_word;
  const size_t word_count = words_in_deleted_block(view->segment, first_word);
  uint64_t *words = view->deleted + first_word;
  uint32_t count = 0;
  for (size_t i = 0; block.size == DELETED_BITMAP_SIZE && i < word_count; i++)
    count += count_bits(words[i] = load_word(block.bytes + 8 * i) & low_bits(rows - 64 * i));
  for (size_t at = 0; block.size != DELETED_BITMAP_SIZE && at + 2 <= block.size; at += 2) {
    const Docid offset = (Docid)(block.bytes[at] | block.bytes[at + 1] << 8);
    if (offset >= rows || bitmap_has(words, offset))
      return host_fail(host, STATUS_DAMAGED);
    bitmap_set(words, offset);
    count++;
  }
  return count;
}

void view_read_deleted(Host *host, SegmentView *view) {
  const Segment *segment = view->segment;
  Store *store = segment->home.store;
  if (!view->deleted_count || !has_deleted_bitmap(host, view))
    return;
  uint32_t count = 0;
  for (size_t first = 0; 64 * first < segment->row_count && host_ok(host);
       first += WORDS_PER_DELETED_BLOCK) {
    const uint64_t number = number_of_deleted_block(segment, first);
    Text block = store->read(store, host, number);
    if (block.size && block_unseal(host, number, &block))
      count += read_deleted_block(host, view, first, block);
  }
  if (count < view->deleted_count)
    host_fail(host, STATUS_DAMAGED);
  view->deleted_count = count;
}

static void put_deleted(Host *host, ByteList *block, const uint64_t *words, size_t word_count) {
  size_t count = 0;
  for (size_t i = 0; i < word_count; i++)
    count += count_bits(words[i]);
  for (size_t i = 0; 2 * count >= DELETED_BITMAP_SIZE && i < WORDS_PER_DELETED_BLOCK; i++)
    put_fixed(host, block, i < word_count ? words[i] : 0, 8);
  for (size_t i = 0; 2 * count < DELETED_BITMAP_SIZE && i < word_count; i++) {
    for (uint64_t bits = words[i]; bits; bits &= bits - 1)
      put_fixed(host, block, 64 * i + lowest_bit(bits), 2);
  }
}

void view_write_deleted(Host *host, SegmentView *view, const uint64_t *before) {
  const Segment *segment = view->segment;
  ByteList block = {0};
  for (size_t first = 0; view->deleted && 64 * first < segment->row_count && host_ok(host);
       first += WORDS_PER_DELETED_BLOCK) {
    const size_t word_count = words_in_deleted_block(segment, first);
    if (before && memcmp(before + first, view->deleted + first, 8 * word_count) == 0)
      continue;
    const uint64_t number = number_of_deleted_block(segment, first);
    block.count = 0;
    put_deleted(host, &block, view->deleted + first, word_count);
    view->deleted_digest = hash_step(view->deleted_digest, block_seal(host, number, &block));
    if (host_ok(host))
      segment->home.store->write(segment->home.store, host, number, bytes_text(&block));
  }
  host_free(block.at);
}
