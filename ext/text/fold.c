// Takes a character through novariant, then noaccent and nocase, then nopunct.
#include "text/fold.h"

#include "text/tables/fold.h"
#include "text/tables/pack.h"

// The row of the tables that have one for each folding. OPTION_NOTRADE takes that of all
// the foldings together, which is what the search box packs with.
static ALWAYS_INLINE Options folding_of(Options options) {
  return options & OPTION_NOTRADE ? OPTIONS_FOLDING + 1 : options & OPTIONS_FOLDING;
}

const uint64_t *fold_changes(Options options) {
  return FOLD_CHANGES[folding_of(options)];
}

static ALWAYS_INLINE bool surely_stays(Symbol symbol, Options options) {
  const Symbol start = symbol >> (symbol > 0xFFFFFF ? 16 : symbol > 0xFFFF ? 8 : 0);
  return symbol > 0xFF && !may_change(FOLD_CHANGES[folding_of(options)], start >> 8, start);
}

static ALWAYS_INLINE void add_gap(Folded *folded, Gap gap) {
  folded->gaps |= (uint64_t)gap << (2 * folded->count);
}

// The traits of what nopunct drops.
static ALWAYS_INLINE Traits punctuation_under(Options options) {
  return TRAIT_SEPARATOR | (options & OPTION_NOTRADE ? TRAIT_TRADE : 0);
}

static ALWAYS_INLINE void fold_punctuation(Symbol symbol, Options options, Folded *folded) {
  const Traits traits = options & OPTION_NOPUNCT ? traits_of(symbol) : 0;
  if (traits & punctuation_under(options))
    add_gap(folded, traits & TRAIT_WHITE_SPACE ? GAP_BREAK | GAP_SPACE : GAP_BREAK);
  else
    folded->symbols[folded->count++] = symbol;
}

static ALWAYS_INLINE unsigned letter_entry(uint32_t code, Options folding) {
  if (!folding || code / 64 >= COUNT_OF(FOLD_BLOCKS[0]))
    return 0;
  return FOLD_ENTRIES[FOLD_BLOCKS[folding - 1][code / 64]][code % 64];
}

static ALWAYS_INLINE void fold_letter(Symbol symbol, uint32_t code, Options options,
                                      Folded *folded) {
  const unsigned entry = letter_entry(code, options & (OPTION_NOCASE | OPTION_NOACCENT));
  if (!entry)
    fold_punctuation(symbol, options, folded);
  for (unsigned i = 0; i < entry % 4; i++)
    fold_punctuation(FOLD_SYMBOLS[entry / 4 + i], options, folded);
}

// What novariant does to a Hangul syllable, whose number spells out its first consonant, its vowel,
// and any final consonant. False for any other character.
static bool split_hangul(uint32_t code, Folded *folded) {
  enum { FIRST = 0xAC00, INITIALS = 19, VOWELS = 21, FINALS = 28 };
  const uint32_t number = code - FIRST;
  if (number >= INITIALS * VOWELS * FINALS)
    return false;
  folded->symbols[0] = symbol_of(0x1100 + number / (VOWELS * FINALS));
  folded->symbols[1] = symbol_of(0x1161 + number / FINALS % VOWELS);
  folded->symbols[2] = symbol_of(0x11A7 + number % FINALS);
  folded->count = number % FINALS ? 3 : 2;
  return true;
}

static void fold_variant(uint32_t code, Options options, Folded *folded) {
  enum { ZERO_WIDTH_SPACE = 0x200B, NON_JOINER = 0x200C };
  if (split_hangul(code, folded))
    return;
  const unsigned row = code / 32 < COUNT_OF(VARIANT_BLOCKS) ? VARIANT_BLOCKS[code / 32] : 0;
  const uint8_t *offsets = &VARIANT_OFFSETS[row][code % 32];
  for (unsigned i = offsets[0]; i < offsets[1]; i++) {
    const uint32_t usual = VARIANT_CODES[VARIANT_STARTS[row] + i];
    fold_letter(symbol_of(usual), usual, options, folded);
  }
  if (code == ZERO_WIDTH_SPACE || code == NON_JOINER)
    add_gap(folded, GAP_BREAK);
}

void fold_symbol(Symbol symbol, Options options, Folded *folded) {
  folded->count = 0;
  folded->gaps = 0;
  if (surely_stays(symbol, options))
    folded->symbols[folded->count++] = symbol;
  else if ((options & OPTION_NOVARIANT) && (traits_of(symbol) & TRAIT_VARIANT))
    fold_variant(code_point(symbol), options, folded);
  else
    fold_letter(symbol, code_point(symbol), options, folded);
}

Symbol fold_simply(Symbol symbol, Options options) {
  if (surely_stays(symbol, options))
    return symbol;
  const uint32_t code = code_point(symbol);
  const Traits refused = (options & OPTION_NOVARIANT ? TRAIT_VARIANT : 0) |
                         (options & OPTION_NOPUNCT ? punctuation_under(options) : 0);
  const unsigned entry = letter_entry(code, options & (OPTION_NOCASE | OPTION_NOACCENT));
  if ((entry && entry % 4 != 1) || (refused && (traits_of(symbol) & refused)))
    return 0;
  const Symbol folded = entry ? FOLD_SYMBOLS[entry / 4] : symbol;
  return entry && (options & OPTION_NOPUNCT) && is_separator(folded) ? 0 : folded;
}

uint32_t next_cased(uint32_t code) {
  while (++code / 64 < COUNT_OF(FOLD_BLOCKS[0])) {
    if (!FOLD_BLOCKS[OPTION_NOCASE - 1][code / 64])
      code |= 63;
    else if (letter_entry(code, OPTION_NOCASE))
      return code;
  }
  return NO_CODE_POINT;
}

PackRules fold_pack_rules(Options options) {
  const Options folding = folding_of(options);
  return (PackRules){.lowers_ascii = (options & OPTION_NOCASE) != 0,
                     .drops_ascii = (options & OPTION_NOPUNCT) != 0,
                     .plain_bytes = !reads_utf8(options),
                     .blocks = folding ? PACK_BLOCKS[folding] : NULL,
                     .rows = PACK_ROWS,
                     .busy = PACK_BUSY[folding],
                     .pairs = PACK_PAIRS,
                     .syllables = options & OPTION_NOVARIANT ? PACK_SYLLABLES : NULL};
}
