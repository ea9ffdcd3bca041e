// Reads lists of postings: all of one, the part in a range, or only the rows that are asked for.
//
// A search may have thousands of lists, so each keeps only a bookmark, and one cursor serves them
// all.
#ifndef ZFUNC_POSTINGS_H
#define ZFUNC_POSTINGS_H

#include "index/chunk.h"
#include "index/doc_bitmap.h"
#include "index/docid_index.h"
#include "index/positions.h"
#include "index/posting_list.h"

// How far a list has been passed. Starts zeroed.
typedef struct {
  uint32_t next; // chunk, or byte of an inline list
  Docid from;    // no posting from there on is below this
} Bookmark;

// Names a posting within its list: its index, or where it stands in an inline list.
typedef uint32_t PostingRef;

// How often each posting of a chunk has the term in one column.
typedef struct {
  const uint8_t *packed;
  uint32_t column;
  unsigned width;
} ColumnFrequencies;

// Starts zeroed but for the host, and ends with postings_close.
typedef struct {
  Host *host;
  const Segment *segment;
  unsigned column_bits;
  CachedBlock *skips;
  CachedBlock *block;
  // The open chunk.
  bool is_open;
  uint64_t address;
  Chunk chunk;
  Parser rest;
  LIST_OF(ColumnFrequencies) columns; // none until they are needed
  uint64_t positions_address;
  PositionStream positions;
  uint32_t positioned; // the posting at which that stands, or none if it is over 64
  uint64_t unswept;    // the least address that postings_sweep may come to
} PostingsCursor;

// Lets go of the blocks, and makes it ready for the lists of a segment.
PRIVATE void postings_enter(PostingsCursor *cursor, const Segment *segment);
PRIVATE void postings_close(PostingsCursor *cursor);

typedef struct {
  size_t count;
  Docid docids[POSTINGS_PER_CHUNK];
  PostingRef refs[POSTINGS_PER_CHUNK];
} PostingsBatch;

// The next postings. False after the last, or on failure.
PRIVATE bool postings_read(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                           PostingsBatch *batch);

// The same for a cursor that reads a segment's lists in their order, each once. Chunks that share
// bytes are damage, as reading those could take time that grows with the square of their size.
PRIVATE bool postings_sweep(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                            PostingsBatch *batch);

typedef enum { WANTS_NONE, WANTS_TITLES, WANTS_FREQUENT, WANTS_ALL } WantedPostings;

// Tells from the impacts of a chunk, or of a list without skips, which of its rows may matter:
// none, those that have the term in their first column, also those that have it often enough for
// their length, or all.
typedef struct {
  WantedPostings (*wanted)(const void *asked, Impacts impacts);
  const void *asked;
  const float *weights; // of the columns
  float least_frequency;
  float more_per_word;
  RowBlock *rows;
} ChunkFilter;

// Adds the docids in a range, which lies after those asked for before. The filter may be NULL.
PRIVATE void postings_collect(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                              DocRange range, const ChunkFilter *filter, DocBitmap *bitmap);

typedef struct {
  uint32_t index; // among the docids that were asked for
  PostingRef ref;
  float frequency; // weighted by column
  bool in_title;   // the first column
} Joined;

// Finds which of some rising docids the list has, and returns how many. They lie after those asked
// for before. Frequencies are read only if there are `weights`, one for each column.
PRIVATE size_t postings_join(PostingsCursor *cursor, const PostingList *list, Bookmark *bookmark,
                             const Docid *docids, size_t count, const float *weights,
                             Joined *joined);

// The same for many lists, with an index of the docids to find each posting among them at once.
PRIVATE size_t postings_join_indexed(PostingsCursor *cursor, const PostingList *list,
                                     Bookmark *bookmark, const DocidIndex *index,
                                     const float *weights, Joined *joined);

// Appends where a posting's row has the term, in order. Rising refs are the fastest.
PRIVATE void postings_locate(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                             uint32_t source, Occurrences *occurrences);

// The same for only the first few, or for those that a filter takes.
PRIVATE void postings_locate_first(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                                   uint32_t source, size_t most, Occurrences *occurrences);
typedef bool OccurrenceFilter(void *asked, Location start);
PRIVATE void postings_locate_if(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                                uint32_t source, OccurrenceFilter *takes, void *asked,
                                Occurrences *occurrences);

// The same without the memory, for a row of any size.
typedef void LocationVisitor(void *visitor, Location location);
PRIVATE void postings_visit(PostingsCursor *cursor, const PostingList *list, PostingRef ref,
                            LocationVisitor *visit, void *visitor);

#endif
