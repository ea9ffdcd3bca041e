// Suggestions under a search box: the text with its last word finished by a word of the table.
#ifndef ZFUNC_COMPLETE_H
#define ZFUNC_COMPLETE_H

#include "query/search.h"

typedef struct {
  Range text;    // in Completions.bytes
  uint64_t hits; // the rows that have all of its words, as they are written
} Completion;

// Starts zeroed, and both are for host_free.
typedef struct {
  LIST_OF(Completion) list;
  ByteList bytes;
} Completions;

// Appends up to `top` of them, with the most hits first.
PRIVATE void complete_text(Host *host, RowSource *source, Snapshot *snapshot, SearchMemory *memory,
                           Text text, size_t top, Completions *completions);

#endif
