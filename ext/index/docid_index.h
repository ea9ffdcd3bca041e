// Finds a docid among some rising ones in a step or two: their range is cut into equal buckets,
// about two for each.
#ifndef ZFUNC_DOCID_INDEX_H
#define ZFUNC_DOCID_INDEX_H

#include "index/doc_bitmap.h"

typedef struct {
  const Docid *docids;
  size_t count;
  unsigned shift;
  const uint32_t *starts; // of each bucket, and after the last. NULL if they are searched instead
} DocidIndex;

static inline size_t docid_index_room(size_t count) {
  return 4 * count + 2;
}

// For at least one docid. `starts` has that room.
static inline DocidIndex docid_index_of(const Docid *docids, size_t count, uint32_t *starts) {
  const Docid first = docids[0];
  const unsigned shift = bit_length((docids[count - 1] - first) / (4 * count));
  const size_t buckets = (size_t)((docids[count - 1] - first) >> shift) + 1;
  memset(starts, 0, (buckets + 1) * sizeof *starts);
  for (size_t i = 0; i < count; i++)
    starts[((docids[i] - first) >> shift) + 1] = (uint32_t)i + 1;
  uint32_t start = 0;
  for (size_t bucket = 1; bucket <= buckets; bucket++)
    starts[bucket] = start = starts[bucket] > start ? starts[bucket] : start;
  return (DocidIndex){docids, count, shift, starts};
}

// For a docid from the first to the last: the index of the first that is not below it.
static ALWAYS_INLINE size_t docid_index_find(const DocidIndex *index, Docid docid) {
  if (!index->starts)
    return docids_below(index->docids, index->count, docid);
  const uint32_t *bucket = index->starts + ((docid - index->docids[0]) >> index->shift);
  const size_t count = bucket[1] - bucket[0];
  return bucket[0] + (LIKELY(count < 2) ? index->docids[bucket[0]] < docid
                                        : docids_below(index->docids + bucket[0], count, docid));
}

#endif
