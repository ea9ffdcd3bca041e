// Edit distances near the pattern's length, at a cost that does not grow with that length.
//
// A substring at distance d gains m - d on deleting the whole pattern. Rather than the distance
// from each prefix of the pattern, a column holds for each gain the shortest prefix that reaches
// it.
#ifndef ZFUNC_GAINS_H
#define ZFUNC_GAINS_H

#include "match/pattern.h"

static inline bool gains_are_quicker(const Myers *myers, size_t k) {
  return myers->words > 1 && myers->length - k < myers->words;
}

// As myers_prefixes, for a text in which no substring is nearer than k. So no gain is above m - k,
// and none on the way to it is below 0, as the rest would then gain more by itself.
PRIVATE void gains_prefixes(Host *host, Pattern *pattern, size_t k, const Symbol *text,
                            size_t length, uint32_t *distances);

#endif
