// Packs a text: one byte for each folded character, so that the byte scans count in characters.
// Equal characters get equal bytes, and only ASCII gets a byte below 80.
//
// Each character is handled in the lane of its first byte, and the other lanes are squeezed out.
// Left to scalar code are invalid bytes, four-byte characters, and those that fold to several.

typedef struct {
  Vec bytes;           // the packed byte, in the lane where a character starts
  uint64_t characters; // those lanes, unless the character is dropped
  uint64_t irregular;  // the lanes that need scalar code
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

// Folds the two-byte characters in `unfolded`, for one pair of first bytes at a time. Most
// alphabets fit one pair, so we try the last pair without waiting to see which is needed.
static ALWAYS_INLINE PACK_TARGET Vec fold_two_bytes(const PackRules *rules, const uint8_t *text,
                                                    const Vec shifted[3], Vec bytes,
                                                    uint64_t unfolded, unsigned *pair) {
  if (!*pair)
    *pair = text[lowest_bit(unfolded)] & 0xFEU;
  for (;;) {
    UNROLL for (unsigned odd = 0; odd < 2; odd++) {
      const unsigned lead = *pair + odd;
      const Lanes same = vec_equal(shifted[0], vec_splat((uint8_t)lead));
      bytes =
          vec_select(same, vec_lookup(rules->rows[rules->blocks[lead % 32]], shifted[1]), bytes);
      unfolded &= ~lanes_bits(same);
    }
    if (!unfolded)
      return bytes;
    *pair = text[lowest_bit(unfolded)] & 0xFEU;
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

// shifted[i] is the text from i bytes on, and `spill` is that of the step before.
static ALWAYS_INLINE PACK_TARGET PackStep pack_step(const PackRules *rules, const uint8_t *text,
                                                    const Vec shifted[3], Vec ascii, uint64_t spill,
                                                    unsigned *pair) {
  const Vec first = shifted[0];
  const Lanes long_or_ascii = vec_greater(first, vec_splat(0xDF));
  const uint64_t high = vec_high_bits(first);
  const uint64_t continues = continuation_bits(first);
  const uint64_t leads = high & ~continues;
  const uint64_t long_leads = high & lanes_bits(long_or_ascii);

  PackStep step;
  step.characters = ~continues;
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
    const uint64_t busy = rules->blocks ? vec_high_bits(vec_lookup(rules->busy, first)) : 0;
    step.bytes =
        fold_three_bytes(rules, text, shifted, step.bytes, long_leads & busy & ~step.irregular);
  }
  // PACKED_DROPPED differs from PACKED_IRREGULAR in its lowest bit.
  const uint64_t special =
      leads & lanes_bits(vec_equal(vec_or(step.bytes, vec_splat(1)), vec_splat(PACKED_IRREGULAR)));
  if (special) {
    step.characters &= ~special;
    step.irregular |= special & lanes_bits(vec_equal(step.bytes, vec_splat(PACKED_IRREGULAR)));
  }
  return step;
}

// Loads the text as it stands 0, 1 and 2 bytes on, with NULs past its end.
static ALWAYS_INLINE VEC_TARGET void pack_load(const uint8_t *text, size_t size, Vec shifted[3]) {
  if (size >= VEC_SIZE + 2) {
    UNROLL for (size_t i = 0; i < 3; i++) {
      shifted[i] = vec_load(text + i);
    }
    return;
  }
  uint8_t pad[2 * VEC_SIZE + 2];
  const uint8_t *readable = vec_readable(text, size, pad);
  UNROLL for (size_t i = 0; i < 3; i++) {
    const size_t skipped = smaller(i, size);
    shifted[i] = vec_load_some(readable + skipped, size - skipped);
  }
}

// Adds the characters that start in the first lanes of a step at this offset.
static ALWAYS_INLINE PACK_TARGET void pack_append(Packed *packed, PackStep step, size_t offset,
                                                  size_t lanes) {
  const uint64_t kept = step.characters & low_bits(lanes);
  if (step.characters == UINT64_MAX)
    vec_store(packed->bytes + packed->length, step.bytes);
  else
    vec_store_kept(packed->bytes + packed->length, step.bytes, kept);
  packed->pieces[packed->piece_count] = (Piece){kept, (uint32_t)offset, (uint32_t)packed->length};
  packed->piece_count += kept != 0;
  packed->length += count_bits(kept);
}

static PACK_TARGET size_t kernel_pack(const PackRules *given_rules, const uint8_t *text,
                                      size_t size, size_t from, Packed *given) {
  // Copies cannot be changed by our stores.
  const PackRules rules = *given_rules;
  Packed packed = *given;
  uint64_t spill = 0;
  unsigned pair = 0;
  while (from < size && packed.length < packed.length_limit &&
         packed.piece_count < packed.piece_limit) {
    Vec shifted[3];
    pack_load(text + from, size - from, shifted);
    const Vec ascii = rules.lowers_ascii ? to_lower_ascii(shifted[0]) : shifted[0];
    PackStep step = {ascii, UINT64_MAX, 0, 0};
    if (vec_high_bits(shifted[0]) && !rules.plain_bytes)
      step = pack_step(&rules, text + from, shifted, ascii, spill, &pair);
    if (rules.drops_ascii)
      step.characters &= unseparated_bits(shifted[0]);
    if (rules.bases)
      step.bytes = to_bases(rules.bases, step.bytes);

    // A branch, so that the next load need not wait for this step's outcome.
    if (step.irregular) {
      const size_t lanes = lowest_bit(step.irregular);
      pack_append(&packed, step, from, lanes);
      from += lanes;
      spill = 0;
      break;
    }
    pack_append(&packed, step, from, smaller(VEC_SIZE, size - from));
    from += smaller(VEC_SIZE, size - from);
    spill = step.spill;
  }
  given->length = packed.length;
  given->piece_count = packed.piece_count;
  return from + count_bits(spill);
}
