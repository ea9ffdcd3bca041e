// The scan for edits: the Levenshtein automaton with text positions as the bits.
//
// Going through the word from its end, bit i of level[d] says that the part seen so far matches
// the text from position i on with at most d edits. Each 64-bit word of a vector holds its own 64
// bytes of text. Neighbours overlap by the length of a match, so no carry crosses between words.

#define VECS_IN_WORD (64 / VEC_SIZE)
#define HALF_WORDS ((size_t)(VEC_WORDS + 1) / 2)

// Loads 64 bytes of a text of this size, with NULs past its end.
static ALWAYS_INLINE VEC_TARGET void edits_load(const uint8_t *text, size_t size, uint8_t mask,
                                                Vec bytes[VECS_IN_WORD]) {
  uint8_t pad[64 + VEC_SIZE];
  const uint8_t *readable = size < 64 ? vec_readable(text, size, pad) : text;
  UNROLL for (size_t v = 0; v < VECS_IN_WORD; v++) {
    const size_t skipped = smaller(v * VEC_SIZE, size);
    const Vec loaded = size < 64 ? vec_load_some(readable + skipped, size - skipped)
                                 : vec_load(text + v * VEC_SIZE);
    bytes[v] = vec_or(loaded, vec_splat(mask));
  }
}

// Sets a bit in places[word] for each of its bytes that agrees with a letter.
static ALWAYS_INLINE VEC_TARGET void letter_locate(Vec bytes[VEC_WORDS][VECS_IN_WORD], size_t words,
                                                   uint8_t letter, uint8_t mask, uint64_t *places) {
  UNROLL for (size_t word = 0; word < words; word++) {
    uint64_t bits = 0;
    UNROLL for (unsigned v = 0; v < VECS_IN_WORD; v++) {
      const Vec seen = vec_or(bytes[word][v], vec_splat(mask));
      bits |= lanes_bits(vec_equal(seen, vec_splat(letter))) << (v * VEC_SIZE);
    }
    // Plain stores are quickest, and compilers would rather gather the words in a vector.
    *(volatile uint64_t *)&places[word] = bits;
  }
}

// Marks where each letter stands, for the first `words` words. They are `whole` if the text has
// all their bytes.
static ALWAYS_INLINE VEC_TARGET void edits_locate(const Automaton *automaton, const uint8_t *text,
                                                  size_t size, size_t from, size_t stride,
                                                  size_t words, bool whole,
                                                  uint64_t places[][VEC_WORDS]) {
  Vec bytes[VEC_WORDS][VECS_IN_WORD];
  UNROLL for (size_t word = 0; word < words; word++) {
    const size_t at = from + word * stride;
    edits_load(text + (whole ? at : smaller(at, size)), whole ? 64 : size - smaller(at, size),
               automaton->shared_mask, bytes[word]);
  }
  for (unsigned i = 0; i < automaton->letters; i++) {
    const MaskedBytes *letter = &automaton->letter;
    if (LIKELY(letter->mask[i] == automaton->shared_mask))
      letter_locate(bytes, words, letter->byte[i], 0, places[i]);
    else
      letter_locate(bytes, words, letter->byte[i], letter->mask[i], places[i]);
  }
}

// Runs the automaton, and returns the starts that reach its last level.
static ALWAYS_INLINE VEC_TARGET Vec edits_run(const Automaton *automaton, unsigned edits,
                                              bool swaps, uint64_t places[][VEC_WORDS]) {
  Vec level[AUTOMATON_EDITS_MAX + 1];
  Vec ahead[AUTOMATON_EDITS_MAX + 1];     // level[d], seen from one position earlier
  Vec half_swap[AUTOMATON_EDITS_MAX + 1]; // ahead[d] as it was one letter ago
  UNROLL for (unsigned d = 0; d <= AUTOMATON_EDITS_MAX; d++) {
    level[d] = ahead[d] = vec_splat(0xFF);
    half_swap[d] = vec_splat(0);
  }
  Vec next_letter = vec_splat(0);
  for (unsigned i = automaton->length; i-- > 0;) {
    const Vec letter = vec_load_words(places[automaton->letter_at[i]]);
    Vec edited = vec_splat(0); // what the level below reaches with one more edit
    UNROLL for (unsigned d = 0; d <= edits; d++) {
      const Vec reached = vec_or(vec_and(letter, ahead[d]), edited);
      const Vec reached_ahead = vec_shift_words(reached, 1);
      // The letter is missing, the letter is replaced, or the text has one more.
      edited = vec_or(vec_or(level[d], ahead[d]), reached_ahead);
      if (swaps) {
        edited =
            vec_or(edited, vec_and(next_letter, vec_shift_words(vec_and(letter, half_swap[d]), 1)));
        half_swap[d] = ahead[d];
      }
      level[d] = reached;
      ahead[d] = reached_ahead;
    }
    next_letter = letter;
  }
  return level[edits];
}

// The levels stay in registers when their number is a constant.
static ALWAYS_INLINE VEC_TARGET Vec edits_dispatch(const Automaton *automaton, bool swaps,
                                                   uint64_t places[][VEC_WORDS]) {
  switch (automaton->edits) {
  case 1:
    return edits_run(automaton, 1, swaps, places);
  case 2:
    return edits_run(automaton, 2, swaps, places);
  case 3:
    return edits_run(automaton, 3, swaps, places);
  default:
    return edits_run(automaton, automaton->edits, swaps, places);
  }
}

// Lists the starts below `to` that passed, if any did.
static ALWAYS_INLINE VEC_TARGET void edits_list(Vec passed, size_t from, size_t to, size_t stride,
                                                bool half, Hits *hits) {
  const uint64_t empty_bytes = lanes_bits(vec_equal(passed, vec_splat(0)));
  if (!(~empty_bytes & low_bits(half ? 8 * HALF_WORDS : VEC_SIZE)))
    return;
  uint64_t words[VEC_WORDS];
  vec_store_words(words, passed);
  for (size_t word = 0; from < to; word++, from += stride) {
    for (uint64_t bits = words[word] & low_bits(to - from); bits; bits &= bits - 1)
      hits->start[hits->count++] = (uint32_t)(from + lowest_bit(bits));
  }
}

static VEC_TARGET size_t kernel_find_edits(const Automaton *automaton, const uint8_t *text,
                                           size_t size, size_t from, size_t to, Hits *hits) {
  const size_t stride = 64 - automaton->length - automaton->edits;
  const Vec starts = vec_splat_words(low_bits(stride));
  _Alignas(VEC_SIZE) uint64_t places[AUTOMATON_LENGTH_MAX][VEC_WORDS];
  hits->count = 0;
  while (from < to && !hits->count) {
    const size_t end = smaller(from + VEC_WORDS * stride, to);
    const bool half = end - from <= HALF_WORDS * stride; // the other words then hold nothing of use
    if (size - from >= (VEC_WORDS - 1) * stride + 64)
      edits_locate(automaton, text, size, from, stride, VEC_WORDS, true, places);
    else if (half)
      edits_locate(automaton, text, size, from, stride, HALF_WORDS, false, places);
    else
      edits_locate(automaton, text, size, from, stride, VEC_WORDS, false, places);
    const Vec passed = automaton->swaps ? edits_dispatch(automaton, true, places)
                                        : edits_dispatch(automaton, false, places);
    edits_list(vec_and(passed, starts), from, end, stride, half, hits);
    from = end;
  }
  hits->alarms = hits->count ? DEAR_ALARM : 0;
  hits->suspect = hits->start[0];
  return from;
}
