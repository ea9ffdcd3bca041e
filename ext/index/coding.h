// How numbers are stored: little-endian, as varints of seven bits a byte with the lowest first, or
// packed in a fixed number of bits.
#ifndef ZFUNC_CODING_H
#define ZFUNC_CODING_H

#include "base/list.h"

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

static ALWAYS_INLINE Text take_bytes(Parser *parser, uint64_t size) {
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
  if (LIKELY(parser->at < parser->end && *parser->at < 0x80))
    return *parser->at++;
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

static inline unsigned bit_length(uint64_t number) {
#ifdef __GNUC__
  return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
#else
  unsigned bits = 0;
  for (; number; number >>= 1)
    bits++;
  return bits;
#endif
}

static inline size_t packed_size(size_t count, unsigned width) {
  return (count * width + 7) / 8;
}

// The low bits of each number, up to 32, the lowest first.
static inline void put_packed(Host *host, ByteList *list, const uint32_t *numbers, size_t count,
                              unsigned width) {
  uint8_t *bytes = LIST_EXTEND(host, list, packed_size(count, width));
  const uint64_t mask = low_bits(width);
  uint64_t pending = 0;
  unsigned filled = 0;
  for (size_t i = 0; bytes && i < count; i++) {
    pending |= (numbers[i] & mask) << filled;
    for (filled += width; filled >= 8; filled -= 8, pending >>= 8)
      *bytes++ = (uint8_t)pending;
  }
  if (bytes && filled)
    *bytes = (uint8_t)pending;
}

// Reads eight bytes, for which a block's checksum leaves room.
static ALWAYS_INLINE uint32_t packed_at(const uint8_t *bytes, size_t index, unsigned width) {
  const size_t bit = index * width;
  return (uint32_t)(load_word(bytes + bit / 8) >> bit % 8 & (((uint64_t)1 << width) - 1));
}

#endif
