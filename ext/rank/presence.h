// What a word adds to a row's rough score, by the rule in weights.h.
#ifndef ZFUNC_PRESENCE_H
#define ZFUNC_PRESENCE_H

#include "index/segment.h"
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

static ALWAYS_INLINE uint32_t rough_share(const UseWeights *weights, float weight, Uses uses,
                                          Lengths lengths) {
  const unsigned column = uses & (unsigned)low_bits(weights->column_bits);
  const float count = (float)(uses >> weights->column_bits) + use_in_column(column);
  const float in_first = column ? 0 : weights->in_first[lengths.first];
  return (uint32_t)(weight * presence(count * weights->in_all[lengths.all] + in_first)) + 1;
}

#endif
