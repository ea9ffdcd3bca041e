// The rows that have a term in one segment, as its entry in the term dictionary gives them.
#ifndef ZFUNC_POSTING_LIST_H
#define ZFUNC_POSTING_LIST_H

#include "index/format.h"

typedef enum {
  LIST_SINGLE,  // one row, inline
  LIST_INLINE,  // varints in the entry itself
  LIST_CHUNK,   // one chunk, at an address
  LIST_SKIPPED, // several, with a skip table from the skip with that number
  LIST_SPANS,   // never stored: inline, with a span after each position
} ListKind;

typedef struct {
  union {
    uint64_t address;
    const uint8_t *bytes; // of an inline list
  };
  uint32_t size;  // of those
  uint32_t count; // the document frequency, with deleted rows
  uint8_t kind;
  uint8_t span; // of each occurrence
  Impacts impacts;
} PostingList;

static inline bool is_inline_list(const PostingList *list) {
  return list->kind != LIST_CHUNK && list->kind != LIST_SKIPPED;
}

typedef struct {
  Location start;
  uint32_t span;
  uint32_t source; // free for the caller
} Occurrence;

typedef LIST_OF(Occurrence) Occurrences;

// Appends a posting to an inline list. `gap` counts the rows passed over since its last.
static inline void put_inline_posting(Host *host, ByteList *list, Docid gap,
                                      const Occurrence *occurrences, size_t count,
                                      unsigned column_bits, bool with_spans) {
  put_varint(host, list, (uint64_t)gap << 1 | (count == 1));
  if (count != 1)
    put_varint(host, list, count);
  for (size_t i = 0; i < count; i++) {
    const Location start = occurrences[i].start;
    const bool follows = i && column_of(occurrences[i - 1].start) == column_of(start);
    const uint32_t step = (uint32_t)(follows ? start - occurrences[i - 1].start : start);
    put_varint(host, list, (uint64_t)step << column_bits | column_of(start));
    if (with_spans)
      put_varint(host, list, occurrences[i].span);
  }
}

#endif
