// Two loops with no unforeseeable branch: the first can wait for many lengths at once, which are
// seldom in the processor's cache, and compilers give the second to vectors.
#include "rank/presence.h"

bool weigh_postings(Host *host, const UseWeights *weights, float weight,
                    const PostingsCursor *chunk, size_t count, RowBlock *rows,
                    uint32_t shares[restrict POSTINGS_PER_CHUNK]) {
  enum { AT_ONCE = 4 };
  float in_first[POSTINGS_PER_CHUNK + AT_ONCE];
  float in_all[POSTINGS_PER_CHUNK + AT_ONCE];
  for (size_t i = 0; i < count;) {
    if (!rows_reach(host, chunk->segment, chunk->rows[i], rows))
      return false;
    const RowBlock block = *rows;
    for (; i < count && chunk->rows[i] - block.first < block.count; i++) {
      const Lengths lengths = row_lengths(&block, chunk->rows[i]);
      in_first[i] = weights->in_first[lengths.first];
      in_all[i] = weights->in_all[lengths.all];
    }
  }
  memset(in_first + count, 0, AT_ONCE * sizeof(float));
  memset(in_all + count, 0, AT_ONCE * sizeof(float));
  const unsigned column_bits = weights->column_bits;
  for (size_t from = 0; from < count; from += AT_ONCE) {
    for (size_t i = 0; i < AT_ONCE; i++)
      shares[from + i] = share_of_uses(weight, chunk->uses[from + i], column_bits,
                                       in_first[from + i], in_all[from + i]);
  }
  return true;
}
