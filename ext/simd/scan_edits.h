// The scan for edits: the Levenshtein automaton with text positions as the bits.
//
// Going through the word from its end, bit i of level[d] says that the part seen so far matches
// the text from position i on with at most d edits. Each 64-bit word of a vector holds its own 64
// bytes of text. Neighbours overlap by the length of a match, so no carry crosses between words.
#include "simd/hits.h"

#define VECS_IN_WORD (64 / VEC_SIZE)

// Loads the 64 bytes from text[at] on, with NULs past the end.
static ALWAYS_INLINE VEC_TARGET void edits_load(const uint8_t *text, size_t size, size_t at,
                                                Vec bytes[VECS_IN_WORD]) {
  if (at + 64 <= size) {
    UNROLL for (size_t v = 0; v < VECS_IN_WORD; v++) {
      bytes[v] = vec_load(text + at + v * VEC_SIZE);
    }
    return;
  }
  uint8_t pad[64 + VEC_SIZE];
  const size_t rest = size - at;
  const uint8_t *readable = vec_readable(text + at, rest, pad);
  UNROLL for (size_t v = 0; v < VECS_IN_WORD; v++) {
    const size_t skipped = smaller(v * VEC_SIZE, rest);
    bytes[v] = vec_load_some(readable + skipped, rest - skipped);
  }
}

// Marks where each letter stands in the 64 bytes that belong to one word.
static ALWAYS_INLINE VEC_TARGET void edits_locate(const Automaton *automaton,
                                                  const Vec bytes[VECS_IN_WORD], size_t word,
                                                  uint64_t places[][VEC_WORDS]) {
  for (unsigned i = 0; i < automaton->letters; i++) {
    const Vec letter = vec_splat(automaton->letter[i]);
    uint64_t bits = 0;
    UNROLL for (unsigned v = 0; v < VECS_IN_WORD; v++) {
      bits |= lanes_bits(vec_equal(bytes[v], letter)) << (v * VEC_SIZE);
    }
    places[i][word] = bits;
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
      const Vec reached_ahead = vec_shift_words(reached);
      // The letter is missing, the letter is replaced, or the text has one more.
      edited = vec_or(vec_or(level[d], ahead[d]), reached_ahead);
      if (swaps) {
        edited =
            vec_or(edited, vec_and(next_letter, vec_shift_words(vec_and(letter, half_swap[d]))));
        half_swap[d] = ahead[d];
      }
      level[d] = reached;
      ahead[d] = reached_ahead;
    }
    next_letter = letter;
  }
  return level[edits];
}

static ALWAYS_INLINE VEC_TARGET size_t edits_scan(const Automaton *automaton, unsigned edits,
                                                  bool swaps, const uint8_t *text, size_t size,
                                                  size_t from, size_t to, Hits *hits) {
  const size_t stride = 64 - automaton->length - edits;
  _Alignas(VEC_SIZE) uint64_t places[HEAD_MAX][VEC_WORDS];
  hits->count = 0;
  while (from < to && !hits->count) {
    size_t words = 0;
    for (size_t at = from; words < VEC_WORDS && at < to; words++, at += stride) {
      Vec bytes[VECS_IN_WORD];
      edits_load(text, size, at, bytes);
      edits_locate(automaton, bytes, words, places);
    }
    _Alignas(VEC_SIZE) uint64_t passed[VEC_WORDS];
    vec_store_words(passed, edits_run(automaton, edits, swaps, places));
    for (size_t word = 0; word < words; word++) {
      const size_t starts = smaller(stride, to - from);
      hits_add(hits, from, passed[word] & low_bits(starts));
      from += starts;
    }
  }
  return from;
}

// The levels stay in registers when their number is a constant.
static ALWAYS_INLINE VEC_TARGET size_t edits_dispatch(const Automaton *automaton, bool swaps,
                                                      const uint8_t *text, size_t size, size_t from,
                                                      size_t to, Hits *hits) {
  switch (automaton->edits) {
  case 1:
    return edits_scan(automaton, 1, swaps, text, size, from, to, hits);
  case 2:
    return edits_scan(automaton, 2, swaps, text, size, from, to, hits);
  case 3:
    return edits_scan(automaton, 3, swaps, text, size, from, to, hits);
  default:
    return edits_scan(automaton, automaton->edits, swaps, text, size, from, to, hits);
  }
}

static VEC_TARGET size_t kernel_find_edits(const Automaton *automaton, const uint8_t *text,
                                           size_t size, size_t from, size_t to, Hits *hits) {
  return automaton->swaps ? edits_dispatch(automaton, true, text, size, from, to, hits)
                          : edits_dispatch(automaton, false, text, size, from, to, hits);
}
