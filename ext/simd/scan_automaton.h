// The automaton, with text positions as the bits: first where each of its letters stands is marked,
// and then one operation takes a step for a whole vector of bits.
//
// Each 64-bit word of a vector holds its own 64 bytes of text. Neighbours overlap by the length of
// a match, so no carry crosses between words.

#define VECS_IN_WORD (64 / VEC_SIZE)
#define HALF_WORDS ((size_t)(VEC_WORDS + 1) / 2)
#define MOST_WORDS ((size_t)(3 * VEC_WORDS + 1) / 4)

// Where a letter stands.
typedef union {
  _Alignas(VEC_SIZE) uint64_t word[VEC_WORDS];
  uint32_t half[2 * VEC_WORDS]; // for vectors of 32, which only little-endian processors have
} Places;

// Sets a bit in each word for each of its bytes that agrees with a letter. Plain stores are
// quickest, and without `volatile` compilers would rather gather the bits in a vector.
static ALWAYS_INLINE VEC_TARGET void letter_locate(Vec bytes[VEC_WORDS][VECS_IN_WORD], size_t words,
                                                   uint8_t letter, uint8_t mask,
                                                   volatile Places *places) {
  UNROLL for (size_t word = 0; word < words; word++) {
    uint64_t all = 0;
    UNROLL for (unsigned v = 0; v < VECS_IN_WORD; v++) {
      const Vec seen = vec_or(bytes[word][v], vec_splat(mask));
      const uint64_t bits = lanes_bits(vec_equal(seen, vec_splat(letter)));
      if (VEC_SIZE == 32)
        places->half[2 * word + v] = (uint32_t)bits;
      all |= bits << (v * VEC_SIZE);
    }
    if (VEC_SIZE != 32)
      places->word[word] = all;
  }
}

// Marks where each letter stands, for the first `words` words. They are `whole` if the text has
// all their bytes, and else it reads as if NULs followed it.
static ALWAYS_INLINE VEC_TARGET void letters_locate(const Automaton *automaton, const uint8_t *text,
                                                    size_t size, size_t from, size_t words,
                                                    bool whole, Places *places) {
  Vec bytes[VEC_WORDS][VECS_IN_WORD];
  UNROLL for (size_t word = 0; word < words; word++) {
    UNROLL for (size_t v = 0; v < VECS_IN_WORD; v++) {
      const size_t at = from + word * automaton->stride + v * VEC_SIZE;
      const Vec seen = whole ? vec_load(text + at) : vec_load_from(text, size, at);
      bytes[word][v] = vec_or(seen, vec_splat(automaton->shared_mask));
    }
  }
  const MaskedBytes *letter = &automaton->letter;
  const size_t letters = automaton->letters;
  if (LIKELY(automaton->masks_agree)) {
    for (size_t i = 0; i < letters; i++)
      letter_locate(bytes, words, letter->byte[i], 0, &places[i]);
  } else {
    for (size_t i = 0; i < letters; i++)
      letter_locate(bytes, words, letter->byte[i], letter->mask[i], &places[i]);
  }
}

// Levenshtein's automaton. Going through the word from its end, bit i of level[d] says that the
// part seen so far matches the text from position i on with at most d edits.
//
// Of two swapped letters the first is taken to agree, so that replacing the second pays for the
// swap. That costs the same for any k, and errs only by letting the likes of bab pass for aba.
static ALWAYS_INLINE VEC_TARGET Vec run_edits(const Automaton *automaton, unsigned edits,
                                              bool swaps, const Places *places) {
  Vec level[AUTOMATON_EDITS_MAX + 1];
  Vec ahead[AUTOMATON_EDITS_MAX + 1]; // level[d], seen from one position earlier
  UNROLL for (unsigned d = 0; d <= AUTOMATON_EDITS_MAX; d++) {
    level[d] = ahead[d] = vec_splat(0xFF);
  }
  Vec next_letter = vec_splat(0);
  for (size_t i = automaton->length; i > 0; i--) {
    const Vec letter = vec_load_words(places[automaton->letter_at[i - 1]].word);
    const Vec agrees = swaps ? vec_and_or(next_letter, vec_shift_words(letter, 1), letter) : letter;
    Vec edited = vec_splat(0); // what the level below reaches with one more edit
    UNROLL for (unsigned d = 0; d <= edits; d++) {
      const Vec reached = d ? vec_and_or(agrees, ahead[d], edited) : vec_and(letter, ahead[d]);
      const Vec reached_ahead = vec_shift_words(reached, 1);
      // The letter is missing, the letter is replaced, or the text has one more.
      edited = vec_or(vec_or(level[d], ahead[d]), reached_ahead);
      level[d] = reached;
      ahead[d] = reached_ahead;
    }
    next_letter = letter;
  }
  return level[edits];
}

// Bit i of level[d] says that at most d of the letters so far disagree with the text, seen from i.
static ALWAYS_INLINE VEC_TARGET Vec run_mismatches(const Automaton *automaton, unsigned misses,
                                                   const Places *places) {
  Vec level[AUTOMATON_EDITS_MAX + 1];
  UNROLL for (unsigned d = 0; d <= AUTOMATON_EDITS_MAX; d++) {
    level[d] = vec_splat(0xFF);
  }
  for (size_t i = automaton->length; i > 0; i--) {
    const Vec agrees = vec_shift_words(vec_load_words(places[automaton->letter_at[i - 1]].word),
                                       automaton->offset[i - 1]);
    UNROLL for (unsigned d = misses; d > 0; d--) {
      level[d] = vec_and_or(agrees, level[d], level[d - 1]);
    }
    level[0] = vec_and(agrees, level[0]);
  }
  return level[misses];
}

static ALWAYS_INLINE VEC_TARGET Vec run_within(const Automaton *automaton, unsigned k,
                                               const Places *places) {
  if (automaton->errors == ERRORS_MISMATCHES)
    return run_mismatches(automaton, k, places);
  return automaton->errors == ERRORS_TYPOS ? run_edits(automaton, k, true, places)
                                           : run_edits(automaton, k, false, places);
}

// The starts that pass. The levels stay in registers when their number is a constant.
static ALWAYS_INLINE VEC_TARGET Vec automaton_run(const Automaton *automaton,
                                                  const Places *places) {
  switch (automaton->k) {
  case 1:
    return run_within(automaton, 1, places);
  case 2:
    return run_within(automaton, 2, places);
  case 3:
    return run_within(automaton, 3, places);
  default:
    return run_within(automaton, automaton->k, places);
  }
}

// Lists the starts below `to` that passed, among those of the first `words` words.
static ALWAYS_INLINE VEC_TARGET void list_passed(Vec passed, size_t words, size_t from, size_t to,
                                                 size_t stride, Hits *hits) {
  uint64_t bytes = ~lanes_bits(vec_equal(passed, vec_splat(0))) & low_bits(8 * words);
  if (LIKELY(!bytes))
    return;
  uint64_t starts[VEC_WORDS];
  vec_store_words(starts, passed);
  size_t count = hits->count;
  while (bytes) {
    const size_t word = lowest_bit(bytes) / 8;
    const size_t first = smaller(from + word * stride, to);
    for (uint64_t bits = starts[word] & low_bits(to - first); bits; bits &= bits - 1)
      hits->start[count++] = (uint32_t)(first + lowest_bit(bits));
    bytes &= ~((uint64_t)0xFF << 8 * word);
  }
  if (count > hits->count) {
    hits->alarms += DEAR_ALARM;
    hits->last_alarm = hits->start[hits->count];
    hits->count = count;
  }
}

// Half a step or three quarters: all that a short row needs.
static NEVER_INLINE VEC_TARGET size_t automaton_scan_short(const Automaton *automaton,
                                                           const uint8_t *text, size_t size,
                                                           size_t from, size_t to, Hits *hits) {
  Places places[AUTOMATON_LENGTH_MAX];
  const size_t words = to - from <= HALF_WORDS * automaton->stride ? HALF_WORDS : MOST_WORDS;
  if (words == HALF_WORDS)
    letters_locate(automaton, text, size, from, HALF_WORDS, false, places);
  else
    letters_locate(automaton, text, size, from, MOST_WORDS, false, places);
  const Vec starts = vec_splat_words(((uint64_t)1 << automaton->stride) - 1);
  const Vec passed = vec_and(automaton_run(automaton, places), starts);
  list_passed(passed, words, from, to, automaton->stride, hits);
  return to;
}

// A vector cannot be loaded from the stores of its words until they have all reached the cache. So
// the letters are located one step ahead of the automaton.
static NEVER_INLINE VEC_TARGET size_t automaton_scan(const Automaton *automaton,
                                                     const uint8_t *text, size_t size, size_t from,
                                                     size_t to, size_t enough, Hits *hits) {
  const size_t stride = automaton->stride;
  const size_t step = VEC_WORDS * stride;
  const Vec starts = vec_splat_words(((uint64_t)1 << stride) - 1);
  Places places[2][AUTOMATON_LENGTH_MAX];
  enough = smaller(enough, HITS_MAX - step);
  for (size_t ahead = from, turn = 0; from < to && hits->count < enough; ahead += step, turn ^= 1) {
    if (ahead < to && size - ahead >= step - stride + 64)
      letters_locate(automaton, text, size, ahead, VEC_WORDS, true, places[turn]);
    else if (ahead < to)
      letters_locate(automaton, text, size, ahead, VEC_WORDS, false, places[turn]);
    if (ahead == from)
      continue;
    const Vec passed = vec_and(automaton_run(automaton, places[!turn]), starts);
    const size_t end = smaller(ahead, to);
    list_passed(passed, VEC_WORDS, from, end, stride, hits);
    from = end;
  }
  return from;
}

static VEC_TARGET size_t kernel_find_word(const Automaton *automaton, const uint8_t *text,
                                          size_t size, size_t from, size_t to, size_t enough,
                                          Hits *hits) {
  hits->count = hits->alarms = 0;
  uint8_t pad[2 * VEC_SIZE];
  if (size < VEC_SIZE)
    text = vec_readable(text, size, pad);
  if (to - from <= MOST_WORDS * automaton->stride)
    return automaton_scan_short(automaton, text, size, from, to, hits);
  return automaton_scan(automaton, text, size, from, to, enough, hits);
}
