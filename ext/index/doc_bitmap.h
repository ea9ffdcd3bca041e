// A bit for each row of a segment, for uniting lists of postings.
//
// A second level tells which words are not 0, so that reading and clearing it cost as little as the
// postings did, however large the segment is.
#ifndef ZFUNC_DOC_BITMAP_H
#define ZFUNC_DOC_BITMAP_H

#include "index/format.h"

typedef LIST_OF(Docid) DocidList;

typedef struct {
  Docid from;
  Docid to;
} DocRange;

// A plain bitmap has a word to spare, as a chunk's bits straddle two.
static inline size_t bitmap_words(uint32_t rows) {
  return rows / 64 + 2;
}

// NULL stands for an empty bitmap.
static ALWAYS_INLINE bool bitmap_has(const uint64_t *words, Docid docid) {
  return words && words[docid / 64] >> docid % 64 & 1;
}

static ALWAYS_INLINE void bitmap_set(uint64_t *words, Docid docid) {
  words[docid / 64] |= (uint64_t)1 << docid % 64;
}

// Starts zeroed, and `words` is for host_free. Each use leaves it empty, unless the host fails.
typedef struct {
  uint64_t *words;
  uint64_t *used; // a bit for each of those
  size_t word_count;
} DocBitmap;

// For an empty one.
PRIVATE bool doc_bitmap_reserve(Host *host, DocBitmap *bitmap, uint32_t rows);

static ALWAYS_INLINE void doc_bitmap_add_word(DocBitmap *bitmap, size_t index, uint64_t bits) {
  bitmap->words[index] |= bits;
  bitmap->used[index / 64] |= (uint64_t)1 << index % 64;
}

static ALWAYS_INLINE void doc_bitmap_add(DocBitmap *bitmap, Docid docid) {
  doc_bitmap_add_word(bitmap, docid / 64, (uint64_t)1 << docid % 64);
}

// For rising docids.
PRIVATE void doc_bitmap_add_all(DocBitmap *bitmap, const Docid *docids, size_t count);

// These empty a range that holds all of its docids, and leave out those that are `rejected`.
PRIVATE void doc_bitmap_take(Host *host, DocBitmap *bitmap, DocRange range,
                             const uint64_t *rejected, DocidList *docids);
PRIVATE uint64_t doc_bitmap_take_count(DocBitmap *bitmap, DocRange range, const uint64_t *rejected);

// The first of some rising docids that is not below one.
static ALWAYS_INLINE size_t docids_below(const Docid *docids, size_t count, Docid docid) {
  size_t at = 0;
  for (; count > 1; count -= count / 2)
    at += (docids[at + count / 2 - 1] < docid) * (count / 2);
  return at + (count && docids[at] < docid);
}

#endif
