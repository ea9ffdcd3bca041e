// zpatterns against the join with zmatches, on each kernel. Under nooverlap, where the patterns
// compete, against the oracle's best-first rule over the substrings of them all.
#ifndef ZFUNC_TESTS_LIST_TRIAL_H
#define ZFUNC_TESTS_LIST_TRIAL_H

#include "support/db.h"

enum { PATTERNS_MAX = 3000 };

typedef struct {
  Case search; // its pattern is only the first
  Bytes patterns[PATTERNS_MAX];
  bool is_blob[PATTERNS_MAX];
  size_t count;
} Trial;

// Takes over the bytes.
void trial_add(Trial *trial, Bytes pattern, bool is_blob);

// Makes the tables that trials need.
void trial_prepare(sqlite3 *db);

// Whether each connection that is not NULL gives the right rows. Frees the trial's bytes.
bool trial_run(Trial *trial, sqlite3 *const connections[KERNEL_COUNT]);

#endif
