// Writes a segment, in memory that does not grow with it: first the rows by rising id, and then for
// each word in order its postings by rising row, and the word.
#ifndef ZFUNC_WRITER_H
#define ZFUNC_WRITER_H

#include "index/segment.h"

// Where new segments go.
typedef struct {
  Store *store;
  BlockCache *cache;
  unsigned column_bits;
  size_t budget;        // in bytes, for building. The peak is about half as much again
  uint32_t next_number; // it and all above it are free
} Workshop;

typedef struct SegmentWriter SegmentWriter;

// NULL on failure.
PRIVATE SegmentWriter *writer_new(Host *host, Workshop *workshop);

// Returns the row's number.
PRIVATE uint32_t writer_add_row(SegmentWriter *writer, int64_t id, Lengths lengths);

PRIVATE void writer_add_posting(SegmentWriter *writer, uint32_t row, Uses uses);

// Leaves out a word without postings.
PRIVATE void writer_end_word(SegmentWriter *writer, Text word, WordTag tag);

// Frees the writer, also after a failure.
PRIVATE SegmentName writer_finish(SegmentWriter *writer);

#endif
