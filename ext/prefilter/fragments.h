// Skips text in which no near match can lie, at nearly the speed of exact search.
//
// Cut a pattern into k + 1 fragments, and k errors leave one of them whole. Looking for those bytes
// needs no automaton, and no sketch in any script. But short fragments are everywhere, so the sieve
// keeps account of what it saves, and rests when that is nothing. That changes the speed of a
// search, and never its result.
#ifndef ZFUNC_SIEVE_H
#define ZFUNC_SIEVE_H

#include "match/pattern.h"

// Byte offsets, between characters.
typedef struct {
  size_t from;
  size_t to;
} Range;

// The next range of the text, from `from` on, that is worth filtering. No match starts before it.
// Unless it ends with the text, it has more than FILTER_LOOKAHEAD characters.
// Only while `pattern->sieve_rest` is 0.
PRIVATE Range sieve_next(Host *host, Pattern *pattern, Text text, size_t from);

// Reports text that was searched without the sieve.
static inline void sieve_bypass(Pattern *pattern, size_t size) {
  pattern->sieve_rest -= smaller(pattern->sieve_rest, size);
}

#endif
