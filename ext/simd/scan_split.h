// Packs the common characters that fold to several: voiced kana, ß and their like, and Hangul
// syllables. None of these has more parts than bytes, so each part takes the lane of one byte.

// Each in the lane where its character starts. 0 where there is no such part.
typedef struct {
  Vec first, second, third;
} Parts;

// Brings a digit below its base, of which it holds at most `most`, and carries those to the next.
static ALWAYS_INLINE VEC_TARGET void carry_digit(Vec *digit, Vec *next, uint8_t base,
                                                 unsigned most) {
  Vec carried = vec_splat(0);
  UNROLL for (unsigned times = 1; times <= most; times++) {
    const Lanes enough = vec_greater(*digit, vec_splat((uint8_t)(times * base - 1)));
    carried = vec_select(enough, vec_splat((uint8_t)(times * base)), carried);
    *next = vec_tally(*next, enough);
  }
  *digit = vec_not(vec_add_words(vec_not(*digit), carried));
}

// The lanes of EA to ED, with which Hangul syllables start, and a few other characters.
static ALWAYS_INLINE VEC_TARGET uint64_t syllable_leads(Vec bytes) {
  return vec_high_bits(vec_and(bytes, flag_between(bytes, 0x6A, 0x6D)));
}

// As split_hangul in text/fold.c. shifted[i] is the text from i bytes on.
static ALWAYS_INLINE PACK_TARGET void split_syllables(const uint8_t (*syllables)[64],
                                                      const Vec shifted[3], Parts *parts) {
  enum { INITIALS = 19, VOWELS = 21, FINALS = 28 };
  const Vec zero = vec_splat(0);
  Vec digit[3];
  UNROLL for (size_t i = 0; i < 3; i++) {
    digit[i] = vec_add_words(vec_lookup(syllables[i], shifted[0]),
                             vec_lookup(syllables[3 + i], shifted[1]));
  }
  digit[2] = vec_add_words(digit[2], vec_and(shifted[2], vec_splat(0x3F)));
  carry_digit(&digit[2], &digit[1], FINALS, 3);
  carry_digit(&digit[1], &digit[0], VOWELS, 2);

  // The last bytes of U+1100, U+1161 and U+11A7, each with its digit added.
  const Vec initial = vec_add_words(digit[0], vec_splat(0x80 - SYLLABLE_BIAS));
  const Vec vowel = vec_add_words(digit[1], vec_splat(0xA1));
  const Vec final = vec_and(vec_add_words(digit[2], vec_splat(0xA7)), vec_splat(0xBF));
  const Lanes three_bytes = vec_equal(vec_and(shifted[0], vec_splat(0xF0)), vec_splat(0xE0));
  const Lanes syllable =
      vec_greater(vec_splat(0x80 + INITIALS), vec_select(three_bytes, initial, zero));
  parts->first = vec_select(syllable, initial, parts->first);
  parts->second = vec_select(syllable, vowel, parts->second);
  parts->third = vec_select(syllable, vec_select(vec_equal(digit[2], zero), zero, final), zero);
}

// Splits those of the first parts that are codes from PACKED_PAIR on. It spoils the lanes of
// PACKED_DROPPED and PACKED_IRREGULAR, but gives them no second part.
static ALWAYS_INLINE PACK_TARGET void split_pairs(const uint8_t (*pairs)[64], Vec text,
                                                  Parts *parts) {
  const Vec both = vec_and(vec_and(text, parts->first), vec_splat(PACKED_PAIR));
  const Lanes pair = vec_equal(both, vec_splat(PACKED_PAIR));
  parts->second = vec_select(pair, vec_lookup(pairs[1], parts->first), parts->second);
  parts->first = vec_select(pair, vec_lookup(pairs[0], parts->first), parts->first);
}

// The second and third parts, moved to the lanes that follow the first.
static ALWAYS_INLINE VEC_TARGET Vec later_parts(Parts parts) {
  uint8_t moved[2][VEC_SIZE + 2];
  moved[0][0] = moved[1][0] = moved[1][1] = 0;
  vec_store(moved[0] + 1, parts.second);
  vec_store(moved[1] + 2, parts.third);
  return vec_or(vec_load(moved[0]), vec_load(moved[1]));
}
