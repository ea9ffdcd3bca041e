// Packs a text: one byte for each folded character, so that the byte scans count in characters.
// Equal characters get equal bytes, and only ASCII gets a byte below 80.
//
// Each character is handled in the lane of its first byte, and the other lanes are squeezed out.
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
} LeadPair;

static ALWAYS_INLINE LeadPair pair_of(const PackRules *rules, uint8_t lead) {
  const uint16_t *blocks = &rules->blocks[lead & 0x1E];
  return (LeadPair){lead & 0xFEU, {rules->rows[blocks[0]], rules->rows[blocks[1]]}};
}

// Folds the two-byte characters in `unfolded`, a pair at a time. We try the last pair without
// waiting to see which is needed.
static ALWAYS_INLINE PACK_TARGET Vec fold_two_bytes(const PackRules *rules, const uint8_t *text,
                                                    const Vec shifted[3], Vec bytes,
                                                    uint64_t unfolded, LeadPair *pair) {
  if (!pair->lead)
    *pair = pair_of(rules, text[lowest_bit(unfolded)]);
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
      const Vec busy =
          vec_and(vec_lookup(rules->busy, first), vec_lookup(rules->busy + 64, shifted[1]));
      const uint64_t settled = lanes_bits(vec_equal(busy, vec_splat(0))) | step.irregular;
      step.bytes = fold_three_bytes(rules, text, shifted, step.bytes, long_leads & ~settled);
    }
  }
  const uint64_t coded =
      leads & ~step.irregular &
      lanes_bits(vec_equal(vec_and(step.bytes, vec_splat(PACKED_PAIR)), vec_splat(PACKED_PAIR)));
  const uint64_t syllables = long_leads && rules->syllables ? syllable_leads(first) : 0;
  if (coded | syllables)
    pack_decode(rules, shifted, coded, syllables, &step);
  return step;
}

// Where packing stands. The stores of packed bytes cannot change a copy like this.
typedef struct {
  size_t from;
  uint64_t spill; // of the last step
  LeadPair pair;
  uint8_t *bytes;
  size_t length;
  Piece *piece; // the next
} Packer;

// Adds the characters that start in the first lanes of a step.
static ALWAYS_INLINE PACK_TARGET void pack_append(Packer *packer, PackStep step, size_t lanes) {
  const uint64_t kept = step.characters & low_bits(lanes);
  if (step.characters == UINT64_MAX)
    vec_store(packer->bytes + packer->length, step.bytes);
  else
    vec_store_kept(packer->bytes + packer->length, step.bytes, kept);
  *packer->piece = (Piece){kept, (uint32_t)packer->from, (uint32_t)packer->length};
  packer->piece += kept != 0;
  packer->length += count_bits(kept);
  packer->from += lanes;
}

// Packs a vector of the text. False if it has stopped at a character that needs scalar code.
static ALWAYS_INLINE PACK_TARGET bool pack_vector(const PackRules *rules, const uint8_t *text,
                                                  size_t size, bool whole, Packer *packer) {
  Vec shifted[3];
  UNROLL for (size_t i = 0; i < 3; i++) {
    shifted[i] =
        whole ? vec_load(text + packer->from + i) : vec_load_from(text, size, packer->from + i);
  }
  const Vec ascii = rules->lowers_ascii ? to_lower_ascii(shifted[0]) : shifted[0];
  PackStep step = {ascii, UINT64_MAX, 0, 0, 0};
  if (vec_high_bits(shifted[0]) && !rules->plain_bytes)
    step = pack_step(rules, text + packer->from, shifted, ascii, packer->spill, &packer->pair);
  if (rules->drops_ascii)
    step.characters &= unseparated_bits(shifted[0]);
  if (rules->bases)
    step.bytes = to_bases(rules->bases, step.bytes);

  // A branch, so that the next load need not wait for this step's outcome.
  if (!LIKELY(!(step.irregular | step.postponed))) {
    const size_t lanes = lowest_bit(step.irregular | step.postponed);
    pack_append(packer, step, lanes);
    packer->spill = 0;
    return !(step.irregular >> lanes & 1);
  }
  pack_append(packer, step, whole ? VEC_SIZE : smaller(VEC_SIZE, size - packer->from));
  packer->spill = step.spill;
  return true;
}

static PACK_TARGET size_t kernel_pack(const PackRules *rules, const uint8_t *text, size_t size,
                                      size_t from, Packed *packed) {
  uint8_t pad[2 * VEC_SIZE];
  if (size < VEC_SIZE)
    text = vec_readable(text, size, pad);
  Packer packer = {.from = from,
                   .bytes = packed->bytes,
                   .length = packed->length,
                   .piece = packed->pieces + packed->piece_count};
  const Piece *const piece_limit = packed->pieces + packed->piece_limit;
  const size_t length_limit = packed->length_limit;
  for (bool regular = true; regular && packer.from < size && packer.length < length_limit &&
                            packer.piece < piece_limit;) {
    if (size - packer.from >= VEC_SIZE + 2)
      regular = pack_vector(rules, text, size, true, &packer);
    else
      regular = pack_vector(rules, text, size, false, &packer);
  }
  packed->length = packer.length;
  packed->piece_count = (size_t)(packer.piece - packed->pieces);
  return packer.from + count_bits(packer.spill);
}
