// One search of one snapshot.
//
//   text -> parse -> expand -> required rows -> windows of candidates -> collector -> hits
#ifndef ZFUNC_SEARCH_H
#define ZFUNC_SEARCH_H

#include "query/parse/synonyms.h"
#include "query/score/matches.h"
#include "query/score/scorer.h"

typedef struct {
  ExpandedQuery query;
  SearchMemory *memory;
  // For each segment, the rows that the last restriction left, or NULL if it did not narrow them.
  DocidList *required;
  bool knows_required; // for a restriction without ids
  bool wants_all;
} Search;

// Takes a hold on the snapshot. The synonyms may be NULL, and all else must outlive the search.
// NULL on failure.
PRIVATE Search *search_new(Host *host, RowSource *source, Snapshot *snapshot, SearchMemory *memory,
                           Question question, const Synonyms *synonyms);

// A search is of no more use after a failure. Accepts NULL.
PRIVATE void search_free(Search *search);

// These replace the list's rows, and return whether there are no others.

// The best rows, best first. Fewer are the first of more.
PRIVATE bool search_rank(Search *search, Restriction restriction, size_t wanted, HitList *hits);

// All rows without scores, or if only a few are wanted, perhaps just some.
PRIVATE bool search_list(Search *search, Restriction restriction, size_t wanted, HitList *hits);

PRIVATE uint64_t search_count(Search *search, bool wants_all);

// Sets `missing` in each.
PRIVATE void search_count_missing(Search *search, Hit *hits, size_t count);

#endif
