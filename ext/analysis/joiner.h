// Makes the words that consist of several: email for e-mail, a telephone number, a pair of letters.
#ifndef ZFUNC_JOINER_H
#define ZFUNC_JOINER_H

#include "analysis/token.h"

// A word in the making.
typedef struct {
  uint8_t folded[WORD_SIZE_MAX + 4];
  size_t size;
  size_t words; // that were added to it
  WordTag tag;
  Range bytes;
  Range places;
} Draft;

// Starts zeroed, but for the first three.
typedef struct {
  Text text;
  WordVisitor *visit;
  void *visitor;
  Draft pair;      // the last letter, if the next may follow it
  Draft triple;    // and the last two
  Draft joined;    // the words since the last white space
  Draft telephone; // the groups of digits so far
  bool is_telephone;
  bool has_thousands;
} Joiner;

static inline void give_word(Joiner *joiner, WordKind kind, const Draft *draft, WordTag tag) {
  const Word word = {kind, {draft->folded, draft->size}, tag, draft->bytes, draft->places};
  joiner->visit(joiner->visitor, &word);
}

static inline WordTag both_tags(WordTag a, WordTag b) {
  return ((a | b) & TAG_SPELLABLE) | (((a & TAG_SIGNS) + (b & TAG_SIGNS)) & TAG_SIGNS);
}

PRIVATE void add_to_joined(Joiner *joiner, const Draft *word);
PRIVATE void end_joined(Joiner *joiner);

// Any other word than a number ends it.
PRIVATE void add_to_telephone(Joiner *joiner, const Draft *word, bool is_number);
PRIVATE void end_telephone(Joiner *joiner);

// For a letter of a script without spaces.
PRIVATE void add_to_grams(Joiner *joiner, const Draft *word);

#endif
