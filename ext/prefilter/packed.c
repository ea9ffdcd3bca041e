// The kernel sketches what it can, and each character that it stops at is folded here.
#include "prefilter/packed.h"

// Each folded symbol gets a piece of its own, so pieces with one offset are parts of a character.
static size_t pack_character(Packed *sketch, Text text, Options options, size_t offset) {
  Symbol character = 0;
  Symbol folded[FOLDED_MAX];
  const size_t size = read_character(text, offset, true, &character);
  const unsigned parts = fold_symbol(character, options, folded);
  for (unsigned part = 0; part < parts; part++) {
    sketch->pieces[sketch->piece_count++] = (Piece){1, (uint32_t)offset, (uint32_t)sketch->length};
    sketch->bytes[sketch->length++] = (uint8_t)folded[part];
  }
  return size;
}

size_t packed_fill(Host *host, Packed *sketch, Text text, Options options, size_t from) {
  const PackRules rules = fold_pack_rules(options);
  sketch->length = sketch->piece_count = 0;
  for (;;) {
    from = host->kernel->pack(&rules, text.bytes, text.size, from, sketch);
    if (from == text.size || sketch->length >= PACKED_MAX ||
        sketch->piece_count >= PACKED_PIECES_MAX || !host_spend(host, 4))
      return from;
    from += pack_character(sketch, text, options, from);
  }
}

// The index of the set bit that has `rank` others below it.
static unsigned select_bit(uint64_t bits, size_t rank) {
  if (!(bits & (bits + 1))) // as in ASCII: no gaps
    return (unsigned)rank;
  while (rank--)
    bits &= bits - 1;
  return lowest_bit(bits);
}

Place packed_place(const Packed *sketch, size_t index, size_t *piece) {
  const Piece *pieces = sketch->pieces;
  size_t at = *piece;
  while (at + 1 < sketch->piece_count && pieces[at + 1].index <= index)
    at++;
  *piece = at;
  Place place = {pieces[at].offset + select_bit(pieces[at].characters, index - pieces[at].index),
                 0};
  while (place.part < at && pieces[at - place.part - 1].offset == place.offset)
    place.part++;
  return place;
}

size_t packed_index(const Packed *sketch, size_t offset, size_t *piece) {
  const Piece *pieces = sketch->pieces;
  size_t at = *piece;
  while (at + 1 < sketch->piece_count && pieces[at + 1].offset <= offset)
    at++;
  while (at > 0 && (pieces[at].offset > offset || pieces[at - 1].offset == offset))
    at--;
  *piece = at;
  return pieces[at].index +
         count_bits(pieces[at].characters & low_bits(offset - pieces[at].offset));
}
