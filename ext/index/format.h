// The numbers and small codes of the stored format, which docs/format.md gives byte by byte.
//
// An index is a stack of segments. A segment is written once, as blocks: its rows with their ids
// and lengths, its sorted vocabulary, the postings that list the rows of each word, and a
// directory. For an id, only the highest segment that has it counts.
#ifndef ZFUNC_FORMAT_H
#define ZFUNC_FORMAT_H

#include "analysis/tokenizer.h"
#include "base/list.h"

enum {
  INDEX_FORMAT = 1, // covers the rules for words too
  ROWS_PER_BLOCK = 8192,
  WORDS_PER_GROUP = 32,
  GROUPS_PER_BLOCK = 64, // one for each bit of a slice of the signature
  SIGNATURE_SLICES = 512,
  SIGNED_FROM_GROUPS = 8, // a smaller block is scanned as quickly as its signature
  GRAM_SIZE = 4,
  POSTINGS_PER_CHUNK = 64,
  POSTINGS_BLOCK_BITS = 15, // an address is a block's index and so many bits of offset
  CHECKSUM_SIZE = 8,        // after each block, so that eight bytes can be read anywhere in it
  SEGMENTS_MAX = 64,
  SEGMENT_ROWS_MAX = INT32_MAX,
};

typedef enum { BLOCK_DIRECTORY, BLOCK_ROWS, BLOCK_WORDS, BLOCK_POSTINGS, BLOCK_KINDS } BlockKind;

enum { BLOCK_INDEX_BITS = 28, SEGMENT_NUMBER_MAX = INT32_MAX / 2 };

static inline uint64_t block_number(uint32_t segment, BlockKind kind, uint32_t index) {
  return ((uint64_t)segment * BLOCK_KINDS + kind) << BLOCK_INDEX_BITS | index;
}

// Names a segment. The digest is of its content, as a rollback can give its number to another.
typedef struct {
  uint32_t number;
  uint64_t digest;
} SegmentName;

// A row's length in words, in a byte: exact up to 64, and then in steps of about 6%.
typedef struct {
  uint8_t first; // of its first column
  uint8_t all;   // 0 also for a row that has gone
} Lengths;

static inline uint32_t length_of_code(unsigned code) {
  return code < 64 ? code : (16 + code % 16) << (code / 16 - 2);
}

static inline uint8_t code_of_length(uint64_t words) {
  unsigned shift = 0;
  while (words >> shift >= 32)
    shift++;
  return (uint8_t)(words < 64 ? words
                              : smaller(16 * ((size_t)shift + 1) + (size_t)(words >> shift), 255));
}

// How often a row has a word, less one, above the first column that has it. Columns from the eighth
// on count as one.
typedef uint32_t Uses;

static inline unsigned column_bits_for(size_t columns) {
  return (unsigned)(columns > 1) + (columns > 2) + (columns > 4);
}

// The rows that have a word in one segment.
typedef struct {
  uint32_t count;
  uint64_t address; // or, for one row, that row << 32 | its uses
} Postings;

// The slice of a signature for the bytes of a word that end at `end`. Past the last byte stands a
// 0.
static inline unsigned slice_of_gram(Text word, size_t end) {
  const uint8_t *bytes = word.bytes + end - GRAM_SIZE;
  const uint32_t gram = (uint32_t)(bytes[0] | bytes[1] << 8 | bytes[2] << 16) |
                        (end <= word.size ? (uint32_t)bytes[3] << 24 : 0);
  return (uint32_t)(gram * 0x9E3779B1U) / (UINT32_MAX / SIGNATURE_SLICES + 1);
}

// Numbers are little-endian, or varints of seven bits a byte with the lowest first.

static inline void put_fixed(Host *host, ByteList *list, uint64_t number, size_t size) {
  uint8_t *bytes = LIST_EXTEND(host, list, size);
  for (size_t i = 0; bytes && i < size; i++)
    bytes[i] = (uint8_t)(number >> 8 * i);
}

static inline void put_varint(Host *host, ByteList *list, uint64_t number) {
  enum { LONGEST = 10 };
  uint8_t *bytes = LIST_EXTEND(host, list, LONGEST);
  if (!bytes)
    return;
  size_t size = 0;
  for (; number >= 0x80; number >>= 7)
    bytes[size++] = (uint8_t)(number | 0x80);
  bytes[size++] = (uint8_t)number;
  list->count -= LONGEST - size;
}

// Reads stored bytes, which may be anything. Past their end it gives zeros, and notes the damage.
typedef struct {
  const uint8_t *at;
  const uint8_t *end;
  bool damaged;
} Parser;

static inline Parser parser_of(Text text) {
  return (Parser){text.bytes, text.bytes + text.size, false};
}

static inline Text take_bytes(Parser *parser, uint64_t size) {
  parser->damaged |= size > (size_t)(parser->end - parser->at);
  const Text taken = {parser->at, parser->damaged ? 0 : (size_t)size};
  parser->at += taken.size;
  return taken;
}

static inline uint64_t take_fixed(Parser *parser, size_t size) {
  const Text bytes = take_bytes(parser, size);
  uint64_t number = 0;
  for (size_t i = 0; i < bytes.size; i++)
    number |= (uint64_t)bytes.bytes[i] << 8 * i;
  return number;
}

static ALWAYS_INLINE uint64_t take_varint(Parser *parser) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && parser->at < parser->end; shift += 7) {
    const uint8_t byte = *parser->at++;
    number |= (uint64_t)(byte & 0x7F) << shift;
    if (byte < 0x80)
      return number;
  }
  parser->damaged = true;
  return 0;
}

// A posting outside a full chunk: the rows passed over, and uses that mostly fit in two bits.
static inline void put_posting(Host *host, ByteList *list, uint32_t gap, Uses uses) {
  put_varint(host, list, (uint64_t)gap << 2 | (uses < 3 ? uses : 3));
  if (uses >= 3)
    put_varint(host, list, uses - 3);
}

static ALWAYS_INLINE uint64_t take_posting(Parser *parser, Uses *uses) {
  const uint64_t code = take_varint(parser);
  *uses = (Uses)(code % 4 < 3 ? code % 4 : 3 + take_varint(parser));
  return code >> 2;
}

#endif
