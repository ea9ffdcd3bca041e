// A token: a folded word of a text, or a run of signs, with its place in the text.
#ifndef ZFUNC_TOKEN_H
#define ZFUNC_TOKEN_H

#include "base/text.h"

enum {
  TOKEN_SIZE_MAX = 120, // in folded bytes. Of a longer word only the start counts
  TOKEN_SPAN_MAX = 16,  // in positions
};

// What folding has hidden of a token, which is mostly nothing. A term is a token's text and tag.
typedef uint32_t Tag;

enum {
  TAG_PART = 1,   // of a longer word
  TAG_JOINED = 2, // from several words or letters
  TAG_SIGNS = 4,  // not a word. The first two bits then mean this:
  TAG_AFTER_WORD = 1,
  TAG_BEFORE_WORD = 2,
  TAG_SPAN_SHIFT = 3,
  TAG_SPAN = (TOKEN_SPAN_MAX - 1) << TAG_SPAN_SHIFT, // its positions, less one
  TAG_SPELLABLE = 0x80,                              // it has a letter such as ä
  TAG_TRADITIONAL = 0x100,                           // it was written in traditional Chinese
  TAG_ACCENTS = 0x1FFE00,                            // a hash of its accents, or 0 if it has none
  TAG_ALL = 0x1FFFFF,
};

static inline Tag tag_of_span(size_t span) {
  return (Tag)(span - 1) << TAG_SPAN_SHIFT & TAG_SPAN;
}

static inline uint32_t span_of_tag(Tag tag) {
  return tag & TAG_SIGNS ? 0 : 1 + ((tag & TAG_SPAN) >> TAG_SPAN_SHIFT);
}

typedef enum {
  TOKEN_WHOLE,  // soup, 2.5, c++, an emoji
  TOKEN_MIXED,  // a whole word that has parts, which come before it: parseOrderId, 500mg
  TOKEN_PART,   // order, 500
  TOKEN_JOINED, // email for e-mail, 5550199 for 555 0199; after its words
  TOKEN_LETTER, // of a script without spaces, or a Korean syllable
  TOKEN_GRAM,   // two or three of those; after the last
  TOKEN_SIGNS,  // ->>, or the # of #travel. It has the position of the next word, and no span
} TokenKind;

typedef struct {
  TokenKind kind;
  Text folded; // lasts for the call only
  Tag tag;
  Range bytes;
  Range positions; // count whole words, parts and letters, so neighbours touch
} Token;

// Whether it takes a position of its own, and is not made of other tokens.
static inline bool is_smallest_token(TokenKind kind) {
  return kind == TOKEN_WHOLE || kind == TOKEN_PART || kind == TOKEN_LETTER;
}

// Whether it adds to a text's length, which does not depend on letter case.
static inline bool is_counted_token(TokenKind kind) {
  return kind == TOKEN_WHOLE || kind == TOKEN_MIXED || kind == TOKEN_LETTER;
}

typedef void TokenVisitor(void *visitor, const Token *token);

#endif
