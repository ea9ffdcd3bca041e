// Which rows of a segment a query lists, with no thought of their order.
#ifndef ZFUNC_MATCHES_H
#define ZFUNC_MATCHES_H

#include "query/expand/doc_sets.h"

// What narrows a search beside its query.
typedef struct {
  bool wants_all;    // only the rows that lack no term
  const IdList *ids; // only those with these rising ids, unless it is NULL
} Restriction;

// The rows that are left by the restriction and the required terms, without the excluded ones.
// False if there is nothing to narrow them by.
PRIVATE bool find_required(SetReader *reader, Restriction restriction, DocidList *docids);

PRIVATE void drop_excluded(SetReader *reader, DocidList *docids);

// Both are for a search that find_required does not narrow.
PRIVATE void list_any(SetReader *reader, DocidList *docids);
PRIVATE uint64_t count_any(SetReader *reader);

// Keeps the rows that have some clause for which they are listed.
PRIVATE void keep_listed(SetReader *reader, DocidList *docids);

// Adds to each row's count the terms that it lacks.
PRIVATE void count_missing(SetReader *reader, const DocidList *docids, uint16_t *missing);

#endif
