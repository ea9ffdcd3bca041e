// The rows of one stretch of a segment that may still be among the best, with their scores so far.
#ifndef ZFUNC_CONTENDERS_H
#define ZFUNC_CONTENDERS_H

#include "base/list.h"

typedef struct {
  uint32_t place; // in the stretch
  uint32_t total; // of the clauses that are done
  uint32_t best;  // of the one under way
  uint32_t most;  // of the clauses that it has
  uint32_t clauses_found;
  uint32_t found_before_term;
  uint32_t terms_found;
} Contender;

// Starts zeroed, and is empty between searches.
typedef struct {
  LIST_OF(Contender) each;
  size_t room;       // for so many places
  uint64_t *present; // a bit for each place
  uint32_t *index;   // for each place that is present
  NumberList heap;
} Contenders;

PRIVATE bool contenders_reserve(Host *host, Contenders *contenders, size_t places);
PRIVATE void contenders_clear(Contenders *contenders);
PRIVATE void contenders_free(Contenders *contenders);

static ALWAYS_INLINE Contender *contender_at(const Contenders *contenders, size_t place) {
  return contenders->present[place / 64] >> place % 64 & 1
             ? &contenders->each.at[contenders->index[place]]
             : NULL;
}

static ALWAYS_INLINE void contenders_add(Host *host, Contenders *contenders, uint32_t place,
                                         uint32_t best) {
  Contender *added = LIST_EXTEND(host, &contenders->each, 1);
  if (!added)
    return;
  *added = (Contender){.place = place, .best = best};
  contenders->present[place / 64] |= (uint64_t)1 << place % 64;
  contenders->index[place] = (uint32_t)contenders->each.count - 1;
}

// False only if there is none at the places [from, to).
PRIVATE bool contenders_may_be_among(const Contenders *contenders, size_t from, size_t to);

// The score that `count` of them have reached, or `least` if that is higher.
PRIVATE uint32_t contenders_threshold(Host *host, Contenders *contenders, size_t count,
                                      uint32_t least);

// Drops those whose total stays under `needed` if the clause under way gives them `most`, and those
// that it has given less than `least_best`. Returns the lowest `best` of the others.
PRIVATE uint32_t contenders_prune(Contenders *contenders, uint32_t most, uint32_t needed,
                                  uint32_t least_best);

#endif
