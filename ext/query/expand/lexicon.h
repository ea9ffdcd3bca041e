// The terms that one search has met, each with its lists of postings in all segments.
#ifndef ZFUNC_LEXICON_H
#define ZFUNC_LEXICON_H

#include "base/arena.h"
#include "index/dictionary.h"
#include "index/postings.h"
#include "index/snapshot.h"
#include "query/parse/parsed_query.h"

typedef struct {
  PostingList list;
  uint32_t segment;
  uint32_t next; // of the same term
} SegmentList;

typedef struct {
  uint64_t rows;  // its document frequency, with deleted rows
  uint32_t lists; // the first of a chain
  uint32_t mark;  // free for the step that is at work. Starts as NO_MORE
} LexiconTerm;

// Starts zeroed, but for the first four.
typedef struct {
  Host *host;
  Snapshot *snapshot;
  RowSource *source;
  const bool *columns; // as in a Question
  TermTable table;
  LIST_OF(LexiconTerm) terms;
  LIST_OF(SegmentList) lists;
  Arena inline_bytes;
} Lexicon;

PRIVATE void lexicon_free(Lexicon *lexicon);

// The term at a cursor whose entry is read, with only its postings in the searched columns. NO_TERM
// if it has none there, or on failure.
PRIVATE uint32_t lexicon_add(Lexicon *lexicon, size_t segment, const TermCursor *term,
                             ColumnFilter column);

// A term that the dictionary does not have, such as a phrase. NO_TERM on failure.
PRIVATE uint32_t lexicon_add_unnamed(Lexicon *lexicon);

// A list that is being made in memory, by rising docid. Starts zeroed.
typedef struct {
  ByteList bytes;
  uint32_t count;
  Docid next;
} ListMaker;

PRIVATE void list_maker_add(Lexicon *lexicon, ListMaker *maker, Docid docid,
                            const Occurrence *occurrences, size_t count);

// Gives the list to a term, unless it is empty, and leaves the maker zeroed.
PRIVATE void list_maker_finish(Lexicon *lexicon, ListMaker *maker, uint32_t term, size_t segment);

// NULL if the term has no postings there. Lasts until a list is added.
static ALWAYS_INLINE const PostingList *lexicon_list(const Lexicon *lexicon, uint32_t term,
                                                     size_t segment) {
  uint32_t at = lexicon->terms.at[term].lists;
  while (at != NO_MORE && lexicon->lists.at[at].segment != segment)
    at = lexicon->lists.at[at].next;
  return at == NO_MORE ? NULL : &lexicon->lists.at[at].list;
}

static inline Text lexicon_text(const Lexicon *lexicon, uint32_t term) {
  return term_table_text(&lexicon->table, term);
}

// How many rows that are still there have the term, counted up to `most`.
PRIVATE uint64_t lexicon_live_rows(Lexicon *lexicon, uint32_t term, uint64_t most);

// How many rows have a word, by the dictionary alone.
PRIVATE uint64_t rows_with_word(Lexicon *lexicon, TermCursor *cursor, Text word);

#endif
