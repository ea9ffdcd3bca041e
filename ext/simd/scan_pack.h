// Writes the sketch of a text: one byte for each folded character, so that the byte scans count
// in characters. Equal characters get equal bytes, and only ASCII gets a byte below 80.
//
// Each character is handled in the lane of its first byte, and the other lanes are squeezed out.
// Left to scalar code are invalid bytes, four-byte characters, and those whose folding takes more
// than a look-up in PackRules.two_byte.

typedef struct {
  Vec bytes;           // the sketch byte, in the lane where a character starts
  uint64_t characters; // those lanes
  uint64_t irregular;  // the lanes that need scalar code
  uint64_t spill;      // the lanes of the next vector that end a character of this one
} PackStep;

static ALWAYS_INLINE VEC_TARGET Vec to_lower_ascii(Vec bytes) {
  const Vec lowered = vec_or(bytes, vec_splat(0x20));
  const Vec up_to_z = vec_select(vec_greater(bytes, vec_splat('Z')), bytes, lowered);
  return vec_select(vec_greater(bytes, vec_splat('A' - 1)), up_to_z, bytes);
}

// The first bytes of all three-byte characters that fold.
static ALWAYS_INLINE VEC_TARGET uint64_t foldable_three_byte_bits(Vec first) {
  return lanes_bits(vec_equal(first, vec_splat(0xE1))) |
         lanes_bits(vec_equal(first, vec_splat(0xE2))) |
         lanes_bits(vec_equal(first, vec_splat(0xEA))) |
         lanes_bits(vec_equal(first, vec_splat(0xEF)));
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
      bytes = vec_select(same, vec_lookup(rules->two_byte[lead & 31], shifted[1]), bytes);
      unfolded &= ~lanes_bits(same);
    }
    if (!unfolded)
      return bytes;
    *pair = text[lowest_bit(unfolded)] & 0xFEU;
  }
}

// shifted[i] is the text from i bytes on, and `spill` is that of the step before.
static ALWAYS_INLINE PACK_TARGET PackStep pack_step(const PackRules *rules, const uint8_t *text,
                                                    const Vec shifted[3], Vec ascii, uint64_t spill,
                                                    unsigned *pair) {
  const Vec first = shifted[0];
  const Lanes long_or_ascii = vec_greater(first, vec_splat(0xDF));
  const uint64_t high = vec_high_bits(first);
  const uint64_t continues = continuation_bits(first);
  const uint64_t third_continues = continuation_bits(shifted[2]);
  const uint64_t second_continues = continues >> 1 | third_continues << 1;
  const uint64_t leads = high & ~continues;
  const uint64_t long_leads = high & lanes_bits(long_or_ascii);

  PackStep step;
  step.characters = ~continues;
  step.spill = leads >> (VEC_SIZE - 1) | long_leads >> (VEC_SIZE - 2);
  step.irregular = (leads & ~second_continues) | (long_leads & ~third_continues) |
                   (continues & ~(leads << 1 | long_leads << 2 | spill)) |
                   (high & lanes_bits(vec_greater(first, vec_splat(0xEF))));
  step.bytes = vec_select(long_or_ascii, shifted[2], shifted[1]);
  step.bytes = vec_select(vec_greater(first, vec_splat(0xFF)), ascii, step.bytes);
  if (!rules->two_byte)
    return step;

  if (leads & ~long_leads)
    step.bytes = fold_two_bytes(rules, text, shifted, step.bytes, leads & ~long_leads, pair);
  step.irregular |= leads & lanes_bits(vec_equal(step.bytes, vec_splat(PACKED_IRREGULAR)));
  if (long_leads)
    step.irregular |= foldable_three_byte_bits(first);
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

static PACK_TARGET size_t kernel_pack(const PackRules *given_rules, const uint8_t *text,
                                      size_t size, size_t from, Packed *sketch) {
  const PackRules rules = *given_rules; // a copy cannot be changed by our stores
  size_t length = sketch->length;
  size_t piece_count = sketch->piece_count;
  uint64_t spill = 0;
  unsigned pair = 0;
  while (from < size && length < PACKED_MAX && piece_count < PACKED_PIECES_MAX) {
    Vec shifted[3];
    pack_load(text + from, size - from, shifted);
    const Vec ascii = rules.lower_ascii ? to_lower_ascii(shifted[0]) : shifted[0];
    size_t lanes = smaller(VEC_SIZE, size - from);
    uint64_t characters = low_bits(lanes);
    bool stuck = false;
    if (!vec_high_bits(shifted[0])) {
      vec_store(sketch->bytes + length, ascii);
    } else {
      const PackStep step = pack_step(&rules, text + from, shifted, ascii, spill, &pair);
      spill = step.spill;
      if (step.irregular) {
        stuck = true;
        lanes = lowest_bit(step.irregular);
        characters = low_bits(lanes);
        spill = 0;
      }
      characters &= step.characters;
      vec_store_kept(sketch->bytes + length, step.bytes, characters);
    }
    sketch->pieces[piece_count] = (Piece){characters, (uint32_t)from, (uint32_t)length};
    piece_count += characters != 0;
    length += count_bits(characters);
    from += lanes;
    if (stuck)
      break;
  }
  sketch->length = length;
  sketch->piece_count = piece_count;
  return from + count_bits(spill);
}
