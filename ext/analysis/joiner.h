// Makes the tokens that consist of several words: email for e-mail, a telephone number, a pair of
// letters.
#ifndef ZFUNC_JOINER_H
#define ZFUNC_JOINER_H

#include "analysis/token.h"

// A token in the making.
typedef struct {
  uint8_t folded[TOKEN_SIZE_MAX + 4];
  size_t size;
  size_t words; // that were added to it
  Tag tag;
  Range bytes;
  Range positions;
} TokenBuffer;

// Starts zeroed, but for the first three.
typedef struct {
  Text text;
  TokenVisitor *visit;
  void *visitor;
  TokenBuffer pair;      // the last letter, if the next may follow it
  TokenBuffer triple;    // and the last two
  TokenBuffer joined;    // the words since the last white space
  TokenBuffer telephone; // the groups of digits so far
  bool has_long_groups;  // none of one digit, after the first
  bool has_thousands;
  bool is_date_or_address;
} Joiner;

static inline void emit_token(Joiner *joiner, TokenKind kind, const TokenBuffer *buffer, Tag tag) {
  const size_t span = buffer->positions.to - buffer->positions.from;
  const Token token = {kind,
                       {buffer->folded, buffer->size},
                       tag | tag_of_span(span),
                       buffer->bytes,
                       buffer->positions};
  if (span <= TOKEN_SPAN_MAX)
    joiner->visit(joiner->visitor, &token);
}

static inline Tag both_tags(Tag a, Tag b) {
  return ((a | b) & (TAG_SPELLABLE | TAG_TRADITIONAL)) |
         (((a & TAG_ACCENTS) + (b & TAG_ACCENTS)) & TAG_ACCENTS);
}

PRIVATE void add_to_joined(Joiner *joiner, const TokenBuffer *word);
PRIVATE void end_joined(Joiner *joiner);

// Any other word than a number ends it.
PRIVATE void add_to_telephone(Joiner *joiner, const TokenBuffer *word, bool is_number);
PRIVATE void end_telephone(Joiner *joiner);

// For a letter of a script without spaces.
PRIVATE void add_to_grams(Joiner *joiner, const TokenBuffer *word);

#endif
