// Folds a vector of text for packing. Each character is handled in the lane of its first byte.
// Left to scalar code are invalid bytes, four-byte characters, and rare ones that fold to several.

typedef struct {
  Vec bytes;           // the packed byte, in the lane where a character starts
  uint64_t characters; // those lanes, unless the character is dropped
  uint64_t irregular;  // the lanes that need scalar code
  uint64_t postponed;  // those of characters whose parts would not fit the vector
  uint64_t spill;      // the lanes of the next vector that end a character of this one
} PackStep;

// A bit for each byte but ASCII's spaces and punctuation.
static ALWAYS_INLINE VEC_TARGET uint64_t unseparated_bits(Vec bytes) {
  const Vec letters = flag_between(vec_or(bytes, vec_splat(0x20)), 'a', 'z');
  return vec_high_bits(vec_or(bytes, vec_or(letters, flag_between(bytes, '0', '9'))));
}

static ALWAYS_INLINE PACK_TARGET Vec to_bases(const uint8_t sets[64], Vec bytes) {
  const Vec zero = vec_splat(0);
  const Vec set = vec_select(vec_greater(bytes, vec_splat(0x3F)), vec_lookup(sets, bytes), zero);
  const Lanes like_a_set = vec_equal(vec_and(bytes, vec_splat(0xF0)), zero);
  const Vec other = vec_select(like_a_set, vec_or(bytes, vec_splat(0x10)), bytes);
  return vec_select(vec_equal(set, zero), other, set);
}

// Two neighbouring first bytes of two-byte characters, and how those fold. Most alphabets fit one.
typedef struct {
  unsigned lead; // the even one
  const uint8_t *rows[2];
  bool is_alphabet; // the last vector with letters needed nothing else, and they were not Latin
} LeadPair;

static ALWAYS_INLINE LeadPair pair_of(const PackRules *rules, uint8_t lead) {
  const uint16_t *blocks = &rules->blocks[lead & 0x1E];
  return (LeadPair){lead & 0xFEU, {rules->rows[blocks[0]], rules->rows[blocks[1]]}, false};
}

// Folds the two-byte characters in `unfolded`, a pair at a time. We try the last pair without
// waiting to see which is needed.
static ALWAYS_INLINE PACK_TARGET Vec fold_two_bytes(const PackRules *rules, const uint8_t *text,
                                                    const Vec shifted[3], Vec bytes,
                                                    uint64_t unfolded, LeadPair *pair) {
  enum { GREEK_LEAD = 0xCE };
  if (!pair->lead)
    *pair = pair_of(rules, text[lowest_bit(unfolded)]);
  pair->is_alphabet = pair->lead >= GREEK_LEAD;
  for (;;) {
    const Vec apart = vec_xor(shifted[0], vec_splat((uint8_t)pair->lead));
    UNROLL for (unsigned odd = 0; odd < 2; odd++) {
      const Lanes same = vec_equal(apart, vec_splat((uint8_t)odd));
      bytes = vec_select(same, vec_lookup(pair->rows[odd], shifted[1]), bytes);
      unfolded &= ~lanes_bits(same);
    }
    if (LIKELY(!unfolded))
      return bytes;
    *pair = pair_of(rules, text[lowest_bit(unfolded)]);
  }
}

// Folds the three-byte characters in `unfolded`, for one block of 64 at a time. A script's
// punctuation has a block or two.
static ALWAYS_INLINE PACK_TARGET Vec fold_three_bytes(const PackRules *rules, const uint8_t *text,
                                                      const Vec shifted[3], Vec bytes,
                                                      uint64_t unfolded) {
  while (unfolded) {
    const uint8_t *at = text + lowest_bit(unfolded);
    const uint8_t *row = rules->rows[rules->blocks[32 + at[0] % 16 * 64 + at[1] % 64]];
    const Vec differs =
        vec_or(vec_xor(shifted[0], vec_splat(at[0])), vec_xor(shifted[1], vec_splat(at[1])));
    const Lanes same = vec_equal(differs, vec_splat(0));
    bytes = vec_select(same, vec_lookup(row, shifted[2]), bytes);
    unfolded = row[at[2] % 64] == PACKED_IRREGULAR ? 0 : unfolded & ~lanes_bits(same);
  }
  return bytes;
}

// Deals with the lanes that the tables have given a PACKED_ code, and those that may be syllables.
static ALWAYS_INLINE PACK_TARGET void pack_decode(const PackRules *rules, const Vec shifted[3],
                                                  uint64_t coded, uint64_t syllables,
                                                  PackStep *step) {
  const uint64_t dropped = coded & lanes_bits(vec_equal(step->bytes, vec_splat(PACKED_DROPPED)));
  const uint64_t rare = coded & lanes_bits(vec_equal(step->bytes, vec_splat(PACKED_IRREGULAR)));
  const uint64_t pairs = coded & ~dropped & ~rare;
  step->characters &= ~dropped;
  step->irregular |= rare;
  if (!(pairs | syllables))
    return;
  Parts parts = {step->bytes, vec_splat(0), vec_splat(0)};
  if (pairs)
    split_pairs(rules->pairs, shifted[0], &parts);
  if (syllables)
    split_syllables(rules->syllables, shifted, &parts);
  const Vec later = later_parts(parts);
  const Lanes no_later = vec_equal(later, vec_splat(0));
  step->bytes = vec_select(no_later, parts.first, later);
  step->characters |= ~lanes_bits(no_later);
  step->postponed = (pairs | syllables) & ~low_bits(VEC_SIZE - 2);
}

// shifted[i] is the text from i bytes on, and `spill` is that of the step before.
static ALWAYS_INLINE PACK_TARGET PackStep pack_step(const PackRules *rules, const uint8_t *text,
                                                    const Vec shifted[3], Vec ascii, uint64_t spill,
                                                    LeadPair *pair) {
  const Vec first = shifted[0];
  const Lanes long_or_ascii = vec_greater(first, vec_splat(0xDF));
  const uint64_t high = vec_high_bits(first);
  const uint64_t continues = continuation_bits(first);
  const uint64_t leads = high & ~continues;
  const uint64_t long_leads = high & lanes_bits(long_or_ascii);

  PackStep step;
  step.characters = ~continues;
  step.postponed = 0;
  step.spill = leads >> (VEC_SIZE - 1) | long_leads >> (VEC_SIZE - 2);
  step.irregular = (leads & ~continuation_bits(shifted[1])) |
                   (continues & ~(leads << 1 | long_leads << 2 | spill));
  step.bytes = vec_select(long_or_ascii, ascii, shifted[1]);
  if (rules->blocks && (leads & ~long_leads))
    step.bytes = fold_two_bytes(rules, text, shifted, step.bytes, leads & ~long_leads, pair);
  if (long_leads) {
    step.irregular |= long_leads & (~continuation_bits(shifted[2]) |
                                    lanes_bits(vec_greater(first, vec_splat(0xEF))));
    const Vec last = vec_select(vec_greater(first, vec_splat(0xFF)), ascii, shifted[2]);
    step.bytes = vec_select(long_or_ascii, last, step.bytes);
    if (rules->blocks) {
      pair->is_alphabet = false;
      const Vec busy =
          vec_and(vec_lookup(rules->busy, first), vec_lookup(rules->busy + 64, shifted[1]));
      const uint64_t done = lanes_bits(vec_equal(busy, vec_splat(0))) | step.irregular;
      step.bytes = fold_three_bytes(rules, text, shifted, step.bytes, long_leads & ~done);
    }
  }
  if (!rules->blocks)
    return step;
  const uint64_t coded =
      leads & ~step.irregular &
      lanes_bits(vec_equal(vec_and(step.bytes, vec_splat(PACKED_PAIR)), vec_splat(PACKED_PAIR)));
  const uint64_t syllables = long_leads && rules->syllables ? syllable_leads(first) : 0;
  if (coded | syllables) {
    pair->is_alphabet = false;
    pack_decode(rules, shifted, coded, syllables, &step);
  }
  return step;
}
