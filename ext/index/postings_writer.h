// Writes the postings, positions and skip table of one term after another.
#ifndef ZFUNC_POSTINGS_WRITER_H
#define ZFUNC_POSTINGS_WRITER_H

#include "index/block_writer.h"
#include "index/posting_list.h"

// Starts zeroed, but for the first three.
typedef struct {
  BlockWriter *blocks;
  const Layout *layout;
  const Norms *norms; // of each row
  // The open blocks.
  ByteList postings;
  ByteList skips;
  ByteList positions;
  // A term's first occurrences wait here, until it has too many to be inline.
  size_t waiting;
  Docid waiting_docids[INLINE_OCCURRENCES_MAX];
  Occurrence waiting_occurrences[INLINE_OCCURRENCES_MAX];
  ByteList inline_bytes;
  PostingList list;
  // The open chunk.
  size_t count;
  Docid docids[POSTINGS_PER_CHUNK];
  uint32_t (*frequencies)[POSTINGS_PER_CHUNK]; // for each column
  uint64_t positions_address;
  Location last;
  size_t step_count;
  uint32_t steps[POSTINGS_PER_CHUNK];
} PostingsWriter;

// By rising docid, and then by rising location.
PRIVATE void postings_writer_add(PostingsWriter *writer, Docid docid, Location location);

// The list has no postings if none were added. Inline bytes last until the next call.
PRIVATE PostingList postings_writer_end_term(PostingsWriter *writer);

// Stores the open blocks, unless the host has failed, and frees its memory.
PRIVATE void postings_writer_finish(PostingsWriter *writer);

#endif
