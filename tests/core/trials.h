// What the seeded searches share.
#ifndef ZFUNC_TESTS_TRIALS_H
#define ZFUNC_TESTS_TRIALS_H

#include "core/compare.h"

extern Random random_numbers;

size_t pick(size_t bound);

// PERCENT of a count, rounded up.
size_t scaled(size_t count);

void repeat(Bytes *bytes, const char *unit, size_t count);

// With an empty text and random options.
Case case_of(const char *pattern, uint64_t k);

// Checks the search in a random variation, and frees it.
void try_case(const char *kind, Case *search);

void try_the_prefilter(void);
void try_packing(void);

#endif
