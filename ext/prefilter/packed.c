// The kernel packs what it can, and each character that it stops at is folded here.
#include "prefilter/packed.h"

static bool is_full(const Packed *packed) {
  return packed->length >= packed->length_limit || packed->piece_count >= packed->piece_limit;
}

// Each folded symbol gets a piece of its own, so pieces with one offset are parts of a character.
// Returns their number.
static unsigned pack_character(Packed *packed, Text text, Options options, size_t *offset) {
  Symbol character = 0;
  Folded folded;
  const uint32_t start = (uint32_t)*offset;
  *offset += read_character(text, start, reads_utf8(options), &character);
  fold_symbol(character, options, &folded);
  for (unsigned part = 0; part < folded.count; part++) {
    const Symbol symbol = folded.symbols[part];
    packed->pieces[packed->piece_count++] = (Piece){1, start, (uint32_t)packed->length};
    packed->bytes[packed->length++] =
        packed_byte(options & OPTION_IUPAC ? as_bases(symbol) : symbol, options);
  }
  return folded.count;
}

size_t packed_fill(Host *host, Packed *packed, Text text, Options options, size_t from) {
  enum { STEP = 1 << 16 }; // between chances to interrupt, as all of a text may be dropped
  static const uint8_t SETS[64] = {BASES_OF_LETTERS, BASES_OF_LETTERS};
  PackRules rules = fold_pack_rules(options);
  rules.bases = options & OPTION_IUPAC ? SETS : NULL;
  packed->length = packed->piece_count = 0;
  for (;;) {
    const size_t start = from;
    from = host->kernel->pack(&rules, text.bytes, smaller(text.size, from + STEP), from, packed);
    // Characters that fold to several come in runs, as Hangul does, or with spaces between.
    for (bool more = true; more && from < text.size && !is_full(packed);)
      more = pack_character(packed, text, options, &from) > 1 ||
             (from < text.size && text.bytes[from - 1] == ' ' && text.bytes[from] >= 0x80);
    if (from == text.size || is_full(packed) || !host_spend(host, from - start + 4))
      return from;
  }
}

size_t packed_index(const Packed *packed, size_t offset, size_t *piece) {
  const Piece *pieces = packed->pieces;
  size_t at = *piece;
  while (at + 1 < packed->piece_count && pieces[at + 1].offset <= offset)
    at++;
  while (at > 0 && (pieces[at].offset > offset || pieces[at - 1].offset == offset))
    at--;
  *piece = at;
  return pieces[at].index +
         count_bits(pieces[at].characters & low_bits(offset - pieces[at].offset));
}
