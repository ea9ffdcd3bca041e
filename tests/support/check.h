// Counts checks, and closes a test program with its tally.
#ifndef ZFUNC_TESTS_CHECK_H
#define ZFUNC_TESTS_CHECK_H

#include <stdbool.h>
#include <stddef.h>

// Prints the message if the check fails. Returns `passed`.
__attribute__((format(printf, 2, 3))) bool check(bool passed, const char *format, ...);

// Prints "suite: N passed, N failed", and returns the exit status.
int check_summary(const char *suite);

// Tells where a long test has got to, unless it did so in the last few seconds.
__attribute__((format(printf, 1, 2))) void show_progress(const char *format, ...);

_Noreturn void give_up(const char *lacking);

// Ends the program if what a test itself needs is not to be had.
static inline void require(bool condition, const char *what) {
  if (!condition)
    give_up(what);
}

// Zeroed memory, never NULL.
void *allocate(size_t count, size_t size);

// The number in an environment variable, or the fallback.
unsigned long setting(const char *name, unsigned long fallback);

#endif
