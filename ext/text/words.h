// Where words begin and end, among the folded symbols of a text.
#ifndef ZFUNC_WORDS_H
#define ZFUNC_WORDS_H

#include "text/bases.h"
#include "text/reader.h"

// All that a cut needs to know of the symbols before it.
typedef enum { OUTSIDE_WORD, IN_SPACED_WORD, IN_UNSPACED_WORD } WordState;

// Whether the cut before the next symbol is inside a word. Moves the state past the symbol.
static ALWAYS_INLINE bool word_goes_on(WordState *state, Gap gap, Symbol next) {
  const WordState before = gap ? OUTSIDE_WORD : *state;
  if (next < 0x80) {
    *state = is_ascii_word(next) ? IN_SPACED_WORD : OUTSIDE_WORD;
    return before == IN_SPACED_WORD && *state == IN_SPACED_WORD;
  }
  const Traits traits = traits_of(next); // which takes a set of bases for a word character too
  const bool attached = (traits & TRAIT_MARK) && before != OUTSIDE_WORD;
  if (!attached && !(traits & TRAIT_WORD))
    *state = OUTSIDE_WORD;
  else
    *state = traits & TRAIT_UNSPACED ? IN_UNSPACED_WORD : IN_SPACED_WORD;
  return attached || (before == IN_SPACED_WORD && *state == IN_SPACED_WORD);
}

// The last answer of word_state_at for a text, so that rising places look back over a long run of
// marks only once. Starts zeroed.
typedef struct {
  size_t offset;
  WordState state;
} WordMemo;

PRIVATE WordState word_state_slowly(Host *host, WordMemo *memo, Text text, Options options,
                                    Place place);

// The state just before a place.
static ALWAYS_INLINE WordState word_state_at(Host *host, WordMemo *memo, Text text, Options options,
                                             Place place) {
  if (place.part || !place.offset || text.bytes[place.offset - 1] >= 0x80)
    return word_state_slowly(host, memo, text, options, place);
  return is_ascii_word(text.bytes[place.offset - 1]) ? IN_SPACED_WORD : OUTSIDE_WORD;
}

// Whether the cut before a character, or at the text's end, is inside a word. Without folding.
static ALWAYS_INLINE bool splits_word(Host *host, WordMemo *memo, Text text, Options options,
                                      size_t offset) {
  if (offset == text.size)
    return false;
  Symbol next = text.bytes[offset];
  if (next >= 0x80)
    read_character(text, offset, reads_utf8(options), &next);
  else if (!is_ascii_word(next))
    return false;
  WordState state = word_state_at(host, memo, text, options, (Place){offset, 0});
  return word_goes_on(&state, 0, next);
}

#endif
