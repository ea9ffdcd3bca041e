// The contract of docs/matching.md and docs/reference.md by brute force. It shares no code with
// the product, and is written to be plainly right rather than quick.
#ifndef ZFUNC_TESTS_ORACLE_H
#define ZFUNC_TESTS_ORACLE_H

#include "support/case.h"

// A character, as written or after folding.
typedef struct {
  uint64_t code; // the code point; for invalid bytes, a number beyond Unicode that is theirs alone
  size_t offset; // of the written character
  size_t size;
} Letter;

typedef struct {
  Letter *at;
  size_t count;
} Letters;

Letters oracle_written(Bytes text, bool blobs);
Letters oracle_folded(Bytes text, const Case *search);

typedef struct {
  size_t pos, len, distance;
  size_t start, end; // bytes; a ring's `end` goes on counting past the text's size
} Row;

typedef struct {
  Row *at;
  size_t count;
} Rows;

// The caller frees the arrays and strings of all these.
Rows oracle_matches(const Case *search);
Bytes oracle_matched(const Case *search, Row row);
Bytes oracle_fold(const Case *search);
// With [ and ] as the markers. There must be a row for a snippet.
Bytes oracle_highlight(const Case *search, Rows rows);
Bytes oracle_snippet(const Case *search, Rows rows);

// Writes z for each position, and returns their number. Without a pattern if `alone`.
size_t oracle_zarray(const Case *search, bool alone, size_t *z);
size_t oracle_period(const Case *search);

// The position of a byte. Past the text's end it counts round the ring.
size_t oracle_position(Bytes text, bool blobs, size_t offset);

#endif
