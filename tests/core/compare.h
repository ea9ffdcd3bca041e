// Holds the core against the oracle, on every kernel that runs here.
#ifndef ZFUNC_TESTS_COMPARE_H
#define ZFUNC_TESTS_COMPARE_H

#include "simd/kernel.h"
#include "support/case.h"

// `variation` picks what must not matter: in its low five bits, the prefilter's width, what it has
// learnt, whether the fragments are tried at once, and the end of each value that touches an
// unreadable page; above them, when to interrupt a first try, or 0. Prints the first difference.
bool agrees_with_oracle(const Case *search, unsigned variation);

enum { KERNEL_COUNT = 6 };

// NULL if it does not run here.
const Kernel *kernel_at(size_t index);

// Prints the kernels that run here, and those that are skipped.
void name_kernels(void);

#endif
