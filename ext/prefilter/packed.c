// The kernel packs what it can, and each character that it stops at is folded here.
#include "prefilter/packed.h"

// Packs the character that the kernel stopped at, and returns the offset of the next.
static size_t pack_slowly(Packed *packed, Text text, Options options, size_t from) {
  Symbol character = 0;
  Folded folded;
  packed->pieces[packed->piece_count] = (Piece){0, (uint32_t)from, (uint32_t)packed->length};
  from += read_character(text, from, reads_utf8(options), &character);
  if (character < 0x80) {
    folded.symbols[0] = fold_ascii(character, options);
    folded.count = !(options & OPTION_NOPUNCT) || is_ascii_word(character);
  } else {
    fold_symbol(character, options, &folded);
  }
  for (unsigned part = 0; part < folded.count; part++) {
    const Symbol symbol = folded.symbols[part];
    packed->bytes[packed->length++] =
        packed_byte(options & OPTION_IUPAC ? as_bases(symbol) : symbol, options);
  }
  packed->piece_count += folded.count > 0;
  return from;
}

PackRules packing_rules(Options options) {
  static const uint8_t SETS[64] = {BASES_OF_LETTERS, BASES_OF_LETTERS};
  PackRules rules = fold_pack_rules(options);
  rules.bases = options & OPTION_IUPAC ? SETS : NULL;
  return rules;
}

size_t packed_fill(Host *host, Packed *packed, const PackRules *rules, Text text, Options options,
                   size_t from) {
  enum { STEP = 1 << 16 }; // between chances to interrupt, as all of a text may be dropped
  packed->length = packed->piece_count = 0;
  for (;;) {
    const size_t start = from;
    from = host->kernel->pack(rules, text.bytes, smaller(text.size, from + STEP), from, packed);
    if (from < text.size && !packed_is_full(packed))
      from = pack_slowly(packed, text, options, from);
    if (from == text.size || packed_is_full(packed) || !host_spend(host, from - start + 4))
      return from;
  }
}

size_t packed_index(const Packed *packed, size_t offset, size_t *piece) {
  const Piece *pieces = packed->pieces;
  size_t at = *piece;
  while (at + 1 < packed->piece_count && pieces[at + 1].offset <= offset)
    at++;
  while (at > 0 && pieces[at].offset > offset)
    at--;
  *piece = at;
  return pieces[at].index +
         count_bits(pieces[at].characters & low_bits(offset - pieces[at].offset));
}
