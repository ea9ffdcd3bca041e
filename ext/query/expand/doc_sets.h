// Unions and intersections of the rows that have some terms, in one segment.
#ifndef ZFUNC_DOC_SETS_H
#define ZFUNC_DOC_SETS_H

#include "query/expand/expansion.h"

// Starts zeroed, but for the query.
typedef struct {
  ExpandedQuery *query;
  size_t segment;
  const SegmentView *view;
  PostingsCursor cursor;
} SetReader;

// False after the last segment, or on failure.
PRIVATE bool set_reader_enter(SetReader *reader, size_t segment);
PRIVATE void set_reader_close(SetReader *reader);

static inline DocRange all_docids(const SetReader *reader) {
  return (DocRange){0, reader->view->segment->row_count};
}

typedef enum { TERMS_SATISFYING, TERMS_ALL } TermChoice;

// NULL if it is not chosen, or has no postings here.
static ALWAYS_INLINE const PostingList *chosen_list(const SetReader *reader,
                                                    const Expansion *expansion, TermChoice choice) {
  return expansion->satisfies || choice == TERMS_ALL
             ? lexicon_list(&reader->query->lexicon, expansion->term, reader->segment)
             : NULL;
}

PRIVATE uint64_t count_postings(const SetReader *reader, ExpansionSpan span, TermChoice choice);

// Adds their rows to the query's bitmap, which take_union then empties into a list of live rows.
PRIVATE void add_to_union(SetReader *reader, ExpansionSpan span, TermChoice choice);
PRIVATE void take_union(SetReader *reader, DocidList *docids);

// Sets the mark of each of some rising docids that has one of the terms.
PRIVATE void mark_having(SetReader *reader, ExpansionSpan span, TermChoice choice,
                         const DocidList *docids, bool *marks);

// Keeps the docids whose mark is as wanted.
PRIVATE void keep_marked(DocidList *docids, const bool *marks, bool wanted);

PRIVATE void keep_having(SetReader *reader, ExpansionSpan span, DocidList *docids);

#endif
