// A folded word of a text, as word_reader.h gives it.
#ifndef ZFUNC_TOKEN_H
#define ZFUNC_TOKEN_H

#include "base/text.h"

enum { WORD_SIZE_MAX = 120 }; // in folded bytes. Of a longer word only the start is given

// What folding has hidden of a word. 0 for most.
typedef unsigned WordTag;

enum {
  TAG_PART = 1,      // of a longer word
  TAG_JOINED = 2,    // from several words
  TAG_SPELLABLE = 4, // it has a letter that can be spelt out, such as ä
  TAG_SIGNS = 0x3FF8 // a hash of its accents and of the + or # after it, or 0 if it has none
};

typedef enum {
  WORD_WHOLE,  // soup, 2.5, an emoji
  WORD_MIXED,  // a whole word that has parts, which come before it: parseOrderId, 500mg
  WORD_PART,   // order, 500
  WORD_JOINED, // email for e-mail, 5550199 for 555 0199; after its words
  WORD_LETTER, // of a script without spaces, or a Korean syllable
  WORD_PAIR,   // two of those; after the second
} WordKind;

typedef struct {
  WordKind kind;
  Text folded; // lasts for the call only
  WordTag tag;
  Range bytes;
  Range places; // counts whole words, parts and letters, so neighbours touch
} Word;

// Whether it takes a place of its own, and is not made of other words.
static inline bool is_smallest_word(WordKind kind) {
  return kind == WORD_WHOLE || kind == WORD_PART || kind == WORD_LETTER;
}

// Whether it adds to a text's length, which does not depend on letter case.
static inline bool is_counted_word(WordKind kind) {
  return kind == WORD_WHOLE || kind == WORD_MIXED || kind == WORD_LETTER;
}

typedef void WordVisitor(void *visitor, const Word *word);

#endif
