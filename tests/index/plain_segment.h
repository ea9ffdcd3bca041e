// What a segment must hold, worked out from its rows by sorting their tokens, and the checks that
// compare a stored segment with that.
#ifndef ZFUNC_TESTS_PLAIN_SEGMENT_H
#define ZFUNC_TESTS_PLAIN_SEGMENT_H

#include "index/dictionary.h"
#include "index/postings.h"
#include "support/bytes.h"
#include "support/random.h"

typedef struct {
  int64_t id;
  uint64_t boost;
  Norms norms;
} PlainRow;

typedef struct {
  Text text;
  Tag tag;
  Docid docid;
  Location location;
} PlainToken;

// Starts zeroed, but for the layout.
typedef struct {
  const Layout *layout;
  Bytes rows;   // of PlainRow
  Bytes tokens; // of PlainToken
} PlainSegment;

void plain_add_row(Host *host, PlainSegment *plain, const Row *row);
void plain_free(PlainSegment *plain);

static inline const PlainRow *plain_row(const PlainSegment *plain, Docid docid) {
  return (const PlainRow *)(const void *)plain->rows.data + docid;
}

// The words that the code of a length stands for, as docs/format.md has it.
static inline uint64_t plain_length(unsigned code) {
  return code < 64 ? code : (uint64_t)(16 + code % 16) << (code / 16 - 2);
}

// What the checks have met, so a test can tell that its rows reach all of the format.
typedef struct {
  size_t lists[LIST_SKIPPED + 1];
  size_t bitmaps;
  size_t elias_fanos;
  size_t chunks_filtered_out;
  size_t signatures;
} Met;

typedef struct {
  Host *host;
  Random *random;
  const Segment *segment;
  PlainSegment *plain;
  Met *met;
} Comparison;

// These give the name of what differs, or NULL. After a failure of the host, that means nothing.
const char *difference_in_segment(Comparison *comparison);
const char *difference_in_list(Comparison *comparison, PostingsCursor *cursor,
                               const PostingList *list, const PlainToken *tokens, size_t count);

// Whether the signature has the cursor's group for a random part of its term.
bool signature_has_part(Host *host, const TermCursor *cursor, Random *random);

#endif
