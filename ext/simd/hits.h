// Turns a scan's bit masks into a list of starts.
#ifndef ZFUNC_HITS_H
#define ZFUNC_HITS_H

#include "simd/kernel.h"

// Appends `first + i` for each bit i.
static ALWAYS_INLINE void hits_add(Hits *hits, size_t first, uint64_t bits) {
  size_t count = hits->count;
  for (; bits; bits &= bits - 1)
    hits->start[count++] = (uint32_t)(first + lowest_bit(bits));
  hits->count = count;
}

#endif
