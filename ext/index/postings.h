// Reads the rows that have a word, a chunk at a time. A chunk can be passed over undecoded.
#ifndef ZFUNC_POSTINGS_H
#define ZFUNC_POSTINGS_H

#include "index/segment.h"

// Starts zeroed, serves many words in turn, and ends with block_release.
typedef struct {
  CachedBlock *block;
  const Segment *segment;
  Postings rest; // after this chunk
  bool is_single;
  uint64_t passed; // the address up to which postings_start_next has had the segment
  // The chunk.
  uint32_t from; // its rows are among [from, to)
  uint32_t to;
  size_t count;
  Parser packed;
  unsigned gap_bits;
  unsigned uses_bits;
  uint32_t rows[POSTINGS_PER_CHUNK]; // these two after postings_decode
  Uses uses[POSTINGS_PER_CHUNK];
} PostingsCursor;

static inline void postings_start(PostingsCursor *cursor, const Segment *segment,
                                  Postings postings) {
  cursor->segment = segment;
  cursor->rest = postings;
  cursor->is_single = postings.count == 1;
  cursor->to = 0;
}

// For going through all words in order. If words could share their postings, a small index could
// make that take for ever.
static inline void postings_start_next(Host *host, PostingsCursor *cursor, const Segment *segment,
                                       Postings postings) {
  if (cursor->segment == segment && !cursor->is_single)
    cursor->passed = cursor->rest.address;
  if (postings.count > 1 && postings.address < cursor->passed)
    host_fail(host, STATUS_DAMAGED);
  postings_start(cursor, segment, postings);
}

// Moves to the next chunk. False after the last, or on failure.
PRIVATE bool postings_next(Host *host, PostingsCursor *cursor);
PRIVATE bool postings_decode(Host *host, PostingsCursor *cursor);

static inline bool postings_read(Host *host, PostingsCursor *cursor) {
  return postings_next(host, cursor) && postings_decode(host, cursor);
}

#endif
