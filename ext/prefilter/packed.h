// Packs a text or a pattern into one byte for each folded symbol (see Packed in kernel.h), and
// finds the way back to the text.
#ifndef ZFUNC_PACKED_H
#define ZFUNC_PACKED_H

#include "text/bases.h"
#include "text/reader.h"

// What `packed` needs beyond its limit.
enum { PACKED_SPARE_BYTES = 2 * VEC_SIZE_MAX };

PRIVATE PackRules packing_rules(Options options);

// Packs the text from a character on, until `packed` is full. Returns the offset it reached.
PRIVATE size_t packed_fill(Host *host, Packed *packed, const PackRules *rules, Text text,
                           Options options, size_t from);

// The place of a packed byte. `piece` starts at 0, and spares a search between nearby indexes.
static ALWAYS_INLINE Place packed_place(const Packed *packed, Text text, Options options,
                                        size_t index, size_t *piece) {
  const Piece *pieces = packed->pieces;
  size_t at = *piece;
  while (pieces[at].index > index)
    at--;
  while (at + 1 < packed->piece_count && pieces[at + 1].index <= index)
    at++;
  *piece = at;
  const size_t rank = index - pieces[at].index;
  if (!pieces[at].characters)
    return (Place){pieces[at].offset, (unsigned)rank};
  Place place = {pieces[at].offset + ranked_bit(pieces[at].characters, rank), 0};
  for (; is_continuation(text.bytes[place.offset]) && reads_utf8(options); place.offset--)
    place.part++;
  return place;
}

// The index of the first byte of the character at `offset`, which has one. Moves `piece` there.
PRIVATE size_t packed_index(const Packed *packed, size_t offset, size_t *piece);

// The packed byte of a symbol that a reader gave.
static inline uint8_t packed_byte(Symbol symbol, Options options) {
  return (uint8_t)((options & OPTION_IUPAC) && symbol < BASE_SETS ? symbol | BASE_SETS : symbol);
}

// Whether only symbols that match this one have bytes that agree with its own.
static inline bool packs_losslessly(Symbol symbol, Options options) {
  if ((options & OPTION_IUPAC) && symbol < 2 * BASE_SETS)
    return false;
  return symbol < 0x80 || allowed_bases(symbol) || !reads_utf8(options);
}

// Whether ASCII can be scanned where it lies, with a mask for the letter case.
static inline bool needs_no_packing(Options options) {
  return !(options & (OPTION_NOPUNCT | OPTION_IUPAC));
}

static inline uint8_t packed_mask(Symbol symbol, Options options) {
  if (needs_no_packing(options))
    return (options & OPTION_NOCASE) && symbol - 'a' < 26 ? 0x20 : 0;
  return (uint8_t)allowed_bases(symbol);
}

#endif
