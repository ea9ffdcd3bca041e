// Tells whether a snapshot holds just the tokens of some rows, without building another.
//
// Both sides add up a hash for each occurrence of a term, so neither needs an order.
#ifndef ZFUNC_AUDIT_H
#define ZFUNC_AUDIT_H

#include "index/snapshot.h"

typedef struct Audit Audit;

// NULL on failure.
PRIVATE Audit *audit_new(Host *host, const Snapshot *snapshot, const Layout *layout);
PRIVATE void audit_row(Audit *audit, const Row *row);

// Reads every block, and frees the audit. False if the rows are not as the snapshot has them, or on
// failure. The snapshot may have other rows too.
PRIVATE bool audit_finish(Audit *audit);

#endif
