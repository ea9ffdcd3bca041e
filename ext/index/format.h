// The sizes and small codes of the stored format, which docs/format.md gives byte by byte.
//
// An index is a list of segments. A segment is written once, as blocks: its rows with their ids and
// norms, its term dictionary, the postings that list the rows of each term, their skip tables and
// positions, and a directory. Only its list of deleted rows changes later.
#ifndef ZFUNC_FORMAT_H
#define ZFUNC_FORMAT_H

#include "analysis/columns.h"
#include "index/coding.h"

enum {
  INDEX_FORMAT = 2,
  ROWS_PER_BLOCK = 8192,
  TERMS_PER_GROUP = 32,
  GROUPS_PER_BLOCK = 8,        // so a block has one byte in each slice of the signature
  POSTINGS_PER_CHUNK = 64,     // and positions too
  INLINE_OCCURRENCES_MAX = 16, // a term with no more has them in its entry
  INLINE_SIZE_MAX = 255,       // which they never fill
  BITMAP_SPAN_PER_POSTING = 8, // a chunk that is so dense is a bitmap
  ADDRESS_OFFSET_BITS = 13,    // an address is a block's index, and an offset in it
  SKIP_SIZE = 16,
  SKIPS_PER_BLOCK = 256,
  CHECKSUM_SIZE = 8, // after each block, so that eight bytes can be read anywhere in it
  SEGMENTS_MAX = 64,
  SEGMENT_ROWS_MAX = INT32_MAX,
};

typedef enum {
  BLOCK_DIRECTORY,
  BLOCK_ROWS,
  BLOCK_TERMS,
  BLOCK_POSTINGS,
  BLOCK_SKIPS,
  BLOCK_POSITIONS,
  BLOCK_SIGNATURE,
  BLOCK_DELETED,
  BLOCK_KINDS
} BlockKind;

enum { BLOCK_INDEX_BITS = 28, SEGMENT_NUMBER_MAX = INT32_MAX };

static inline uint64_t block_number(uint32_t segment, BlockKind kind, uint32_t index) {
  return ((uint64_t)segment * BLOCK_KINDS + kind) << BLOCK_INDEX_BITS | index;
}

// Names a segment. The digest is of its content, as a rollback can give its number to another.
typedef struct {
  uint32_t number;
  uint64_t digest;
} SegmentName;

// A row's number in its segment, from 0 by rising id.
typedef uint32_t Docid;

typedef LIST_OF(int64_t) IdList;

static inline void ids_append(Host *host, IdList *list, int64_t id) {
  int64_t *added = LIST_EXTEND(host, list, 1);
  if (added)
    *added = id;
}

// What an index is declared to hold.
typedef struct {
  size_t columns;
  const Markup *markups; // of each
  bool has_boost;
} Layout;

static inline unsigned column_bits_of(const Layout *layout) {
  return bit_length(layout->columns - 1);
}

// A row as the index takes it, with the markup already gone from its columns.
typedef struct {
  int64_t id;
  const Text *columns;
  uint64_t boost;
} Row;

// The bits of 1 + value, less those of 1: 2^52 times its binary logarithm, with straight lines
// between the powers of two. So it keeps the order of values such as dates, which differ little.
static inline uint64_t boost_code(double value) {
  const double above_one = 1 + (value > 1e300 ? 1e300 : value > 0 ? value : 0);
  uint64_t bits = 0;
  memcpy(&bits, &above_one, sizeof bits);
  return bits - ((uint64_t)1023 << 52);
}

// A row's lengths in words, in a byte each: exact up to 64, and then in steps of about 6%.
typedef struct {
  uint8_t first; // of its first column
  uint8_t all;
} Norms;

static inline uint32_t length_of_code(unsigned code) {
  return code < 64 ? code : (16 + code % 16) << (code / 16 - 2);
}

// Rounds down.
static inline uint8_t code_of_length(uint64_t words) {
  const unsigned shift = words < 64 ? 0 : bit_length(words) - 5;
  return (uint8_t)(shift ? smaller(16 * ((size_t)shift + 1) + (size_t)(words >> shift), 255)
                         : words);
}

// What IDF and length are measured against. Rows without words do not count.
typedef struct {
  uint64_t rows;
  uint64_t first_words; // in the first column, as the norms have it
  uint64_t all_words;
} Totals;

static inline Totals totals_of_row(Norms norms) {
  return (Totals){norms.all > 0, length_of_code(norms.first), length_of_code(norms.all)};
}

static inline Totals totals_plus(Totals a, Totals b) {
  return (Totals){a.rows + b.rows, a.first_words + b.first_words, a.all_words + b.all_words};
}

// Stops at 0, as damaged totals may be too small.
static inline Totals totals_less(Totals a, Totals b) {
  return (Totals){a.rows > b.rows ? a.rows - b.rows : 0,
                  a.first_words > b.first_words ? a.first_words - b.first_words : 0,
                  a.all_words > b.all_words ? a.all_words - b.all_words : 0};
}

static inline void put_totals(Host *host, ByteList *list, Totals totals) {
  put_varint(host, list, totals.rows);
  put_varint(host, list, totals.first_words);
  put_varint(host, list, totals.all_words);
}

static inline Totals take_totals(Parser *parser) {
  Totals totals;
  totals.rows = take_varint(parser);
  totals.first_words = take_varint(parser);
  totals.all_words = take_varint(parser);
  return totals;
}

// What bounds the scores of some postings, whatever the scoring rule. Their rows are in three
// classes by how often they have the term: once, a few times, or more.
typedef struct {
  uint8_t shortest[3]; // the least norm in each class
  uint8_t most[2];     // the code of the top frequency, rounded up, in the last two. 0 if none
  uint8_t title;       // 1 + the least first norm of those with it in their first column, or 0
} Impacts;

_Static_assert(sizeof(Impacts) == 6, "Impacts are stored as they are");

enum { FEW_TIMES = 4 };

// For a list that is too short to store any.
static const Impacts UNKNOWN_IMPACTS = {{0, 0, 0}, {FEW_TIMES, 255}, 1};

// Where a term stands in a row: its column, and in the low half its position there.
typedef uint64_t Location;

static inline Location location_at(size_t column, uint32_t position) {
  return (uint64_t)column << 32 | position;
}

static inline uint32_t column_of(Location location) {
  return (uint32_t)(location >> 32);
}

#endif
