// Looks back from a place for the character that decides whether a word is under way.
#include "text/words.h"

static WordState state_after(WordState state, const Folded *folded, unsigned parts) {
  for (unsigned part = 0; part < parts; part++)
    word_goes_on(&state, gap_before(folded, part), folded->symbols[part]);
  return gap_before(folded, parts) ? OUTSIDE_WORD : state;
}

// Marks and dropped characters pass on what came before them. Anything else decides by itself.
static bool decides_state(const Folded *folded) {
  bool decides = folded->gaps != 0;
  for (unsigned part = 0; part < folded->count && !decides; part++)
    decides = !(traits_of(folded->symbols[part]) & TRAIT_MARK);
  return decides;
}

WordState word_state_slowly(Host *host, WordMemo *memo, Text text, Options options, Place place) {
  const bool utf8 = reads_utf8(options);
  Folded folded;
  WordState state = OUTSIDE_WORD;
  size_t at = place.offset;
  const Symbol last = at && !place.part ? fold_simply(read_backward(text, &at, utf8), options) : 0;
  if (last && !(traits_of(last) & TRAIT_MARK)) {
    word_goes_on(&state, 0, last);
    return state;
  }
  at = place.offset;
  while (at > 0 && host_spend(host, 2)) {
    if (at == memo->offset) {
      state = memo->state;
      break;
    }
    const size_t end = at;
    fold_symbol(read_backward(text, &at, utf8), options, &folded);
    if (decides_state(&folded)) {
      state = state_after(OUTSIDE_WORD, &folded, folded.count);
      at = end;
      break;
    }
  }
  Symbol character = 0;
  while (at < place.offset && host_spend(host, 2)) {
    at += read_character(text, at, utf8, &character);
    fold_symbol(character, options, &folded);
    state = state_after(state, &folded, folded.count);
  }
  *memo = (WordMemo){place.offset, state};
  if (!place.part)
    return state;
  read_character(text, place.offset, utf8, &character);
  fold_symbol(character, options, &folded);
  return state_after(state, &folded, place.part);
}
