// Tells whether a stack holds just the words of some rows, without building another.
//
// Both sides add up a hash for each use of a word in a row, so neither needs an order.
#ifndef ZFUNC_AUDIT_H
#define ZFUNC_AUDIT_H

#include "index/stack.h"

typedef struct Audit Audit;

// NULL on failure.
PRIVATE Audit *audit_new(Host *host, const Stack *stack);
PRIVATE void audit_row(Audit *audit, int64_t id, const Text *columns, size_t count);

// Reads every block, and frees the audit. False if the rows are not as the stack has them, or on
// failure. The stack may have other rows too.
PRIVATE bool audit_finish(Audit *audit);

#endif
