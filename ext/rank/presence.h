// What a word adds to a row's rough score, by the rule in weights.h.
#ifndef ZFUNC_PRESENCE_H
#define ZFUNC_PRESENCE_H

#include "index/postings.h"
#include "rank/weights.h"

// What one use weighs in a table, for each code of a length.
typedef struct {
  unsigned column_bits;
  float in_first[256];
  float in_all[256];
} UseWeights;

static inline void weigh_uses(UseWeights *weights, Totals totals, unsigned column_bits) {
  const double rows = (double)totals.rows + 1; // as if there were one more, so that none is 0
  const double usual_first = ((double)totals.first_words + 1) / rows;
  const double usual_all = ((double)totals.all_words + 1) / rows;
  weights->column_bits = column_bits;
  for (unsigned code = 0; code < 256; code++) {
    const double words = length_of_code(code);
    weights->in_all[code] = (float)use_weight(words, usual_all);
    weights->in_first[code] = column_bits ? (float)use_weight(words, usual_first) : 0;
  }
}

// `in_first` and `in_all` are the weights for the row's lengths. A weight is under 2^31.
static ALWAYS_INLINE uint32_t share_of_uses(float weight, Uses uses, unsigned column_bits,
                                            float in_first, float in_all) {
  const int column = (int)(uses & ((1U << column_bits) - 1));
  const float count = (float)(int)(uses >> column_bits & INT32_MAX) + use_in_column(column);
  const float is_first = (float)(int)((unsigned)(column - 1) >> 31); // a comparison would branch
  return (uint32_t)(int)(weight * presence(count * in_all + is_first * in_first)) + 1;
}

static inline uint32_t rough_share(const UseWeights *weights, float weight, Uses uses,
                                   Lengths lengths) {
  return share_of_uses(weight, uses, weights->column_bits, weights->in_first[lengths.first],
                       weights->in_all[lengths.all]);
}

// The rough_share of each of a chunk's first `count` postings. Moves `rows` on through their
// blocks.
PRIVATE bool weigh_postings(Host *host, const UseWeights *weights, float weight,
                            const PostingsCursor *chunk, size_t count, RowBlock *rows,
                            uint32_t shares[restrict POSTINGS_PER_CHUNK]);

#endif
