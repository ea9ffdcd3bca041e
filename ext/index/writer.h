// Writes a segment: first the rows by rising id, and then for each term in order its occurrences,
// and the term. Its memory grows only by the two bytes of each row's norms.
#ifndef ZFUNC_WRITER_H
#define ZFUNC_WRITER_H

#include "index/postings_writer.h"

// Where new segments go.
typedef struct {
  SegmentHome home;
  size_t budget;        // in bytes, for building. The peak is about half as much again
  uint32_t next_number; // it and all above it are free
} Destination;

typedef struct {
  BlockWriter blocks;
  PostingsWriter postings;
  ByteList block; // any that is put together at the end
  // The directory.
  LIST_OF(Norms) norms;
  Totals totals;
  int64_t last_id;
  uint64_t top_boost;
  ByteList first_ids;
  ByteList term_starts;
  ByteList first_terms;
  // The open block of rows.
  IdList ids;
  ByteList boosts;
  // The open block of terms.
  size_t term_count;
  uint64_t addresses[2]; // the last in the group, of a chunk and of a skip
  ByteList group_offsets;
  ByteList texts;
  ByteList entries;
  ByteList entry;
} SegmentWriter;

// These two give NULL on failure. The second goes on with the terms of a segment that was finished
// early, and changes its digest.
PRIVATE SegmentWriter *writer_new(Host *host, Destination *destination);
PRIVATE SegmentWriter *writer_resume(Host *host, const Segment *segment);

PRIVATE Docid writer_add_row(SegmentWriter *writer, int64_t id, Norms norms, uint64_t boost);

static inline void writer_add_occurrence(SegmentWriter *writer, Docid docid, Location location) {
  postings_writer_add(&writer->postings, docid, location);
}

// Leaves out a term without occurrences.
PRIVATE void writer_end_term(SegmentWriter *writer, Text text, Tag tag);

// Frees the writer, also after a failure. The segment still lacks its signature.
PRIVATE SegmentName writer_finish(SegmentWriter *writer);

// Adds the stripes of the signature from `*stripe` on, up to `most` of them. True after the last.
PRIVATE bool writer_sign(Host *host, SegmentHome home, SegmentName *name, uint32_t *stripe,
                         size_t most);

#endif
