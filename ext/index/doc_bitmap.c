// Both levels lie in one allocation.
#include "index/doc_bitmap.h"

enum { DOCIDS_PER_USED_WORD = 64 * 64 };

bool doc_bitmap_reserve(Host *host, DocBitmap *bitmap, uint32_t rows) {
  const size_t count = bitmap_words(rows);
  if (count <= bitmap->word_count)
    return true;
  host_free(bitmap->words);
  uint64_t *words = host_zeroed(host, count + count / 64 + 1, sizeof *words);
  *bitmap = words ? (DocBitmap){words, words + count, count} : (DocBitmap){0};
  return words != NULL;
}

// Where most words get a bit, it is quicker to take them all as used.
void doc_bitmap_add_all(DocBitmap *bitmap, const Docid *docids, size_t count) {
  uint64_t *words = bitmap->words;
  const size_t last = count ? docids[count - 1] / 64 : 0;
  if (!count || last - docids[0] / 64 > count) {
    for (size_t i = 0; i < count; i++)
      doc_bitmap_add(bitmap, docids[i]);
    return;
  }
  UNROLL
  for (size_t i = 0; i < count; i++)
    bitmap_set(words, docids[i]);
  for (size_t word = docids[0] / 64; word <= last; word += 64 - word % 64)
    bitmap->used[word / 64] |= low_bits(last + 1 - word) << word % 64;
}

static size_t end_of_used(DocRange range) {
  return ((size_t)range.to + DOCIDS_PER_USED_WORD - 1) / DOCIDS_PER_USED_WORD;
}

static ALWAYS_INLINE uint64_t take_word(DocBitmap *bitmap, size_t index, const uint64_t *rejected) {
  const uint64_t bits = bitmap->words[index];
  bitmap->words[index] = 0;
  return rejected ? bits & ~rejected[index] : bits;
}

void doc_bitmap_take(Host *host, DocBitmap *bitmap, DocRange range, const uint64_t *rejected,
                     DocidList *docids) {
  for (size_t at = range.from / DOCIDS_PER_USED_WORD; at < end_of_used(range); at++) {
    uint64_t used = bitmap->used[at];
    Docid *next = used ? LIST_EXTEND(host, docids, 64 * (size_t)count_bits(used)) : NULL;
    if (!next)
      continue;
    for (bitmap->used[at] = 0; used; used &= used - 1) {
      const size_t index = 64 * at + lowest_bit(used);
      for (uint64_t bits = take_word(bitmap, index, rejected); bits; bits &= bits - 1)
        *next++ = (Docid)(64 * index + lowest_bit(bits));
    }
    docids->count = (size_t)(next - docids->at);
  }
}

uint64_t doc_bitmap_take_count(DocBitmap *bitmap, DocRange range, const uint64_t *rejected) {
  uint64_t count = 0;
  for (size_t at = range.from / DOCIDS_PER_USED_WORD; at < end_of_used(range); at++) {
    for (uint64_t used = bitmap->used[at]; used; used &= used - 1)
      count += count_bits(take_word(bitmap, 64 * at + lowest_bit(used), rejected));
    bitmap->used[at] = 0;
  }
  return count;
}
