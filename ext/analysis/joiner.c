// Each kind of larger token has a buffer, which is emitted when the next word cannot go on with it.
#include "analysis/joiner.h"

#include "analysis/hangul.h"
#include "analysis/numbers.h"
#include "analysis/word_rules.h"

enum {
  JOINED_WORDS_MAX = 5, // more are a path or a list
  JOINED_SIZE_MAX = 48,
  TELEPHONE_DIGITS_MIN = 6,
  TELEPHONE_DIGITS_MAX = 15,
};

// Keeps counting beyond the room, so that the caller can tell.
static void append_token(TokenBuffer *buffer, const TokenBuffer *word) {
  if (!buffer->words++) {
    buffer->size = buffer->tag = 0;
    buffer->bytes.from = word->bytes.from;
    buffer->positions.from = word->positions.from;
  }
  if (buffer->size + word->size <= TOKEN_SIZE_MAX)
    memcpy(buffer->folded + buffer->size, word->folded, word->size);
  buffer->size += word->size;
  buffer->tag = both_tags(buffer->tag, word->tag);
  buffer->bytes.to = word->bytes.to;
  buffer->positions.to = word->positions.to;
}

void end_joined(Joiner *joiner) {
  TokenBuffer *joined = &joiner->joined;
  if (joined->words > 1 && joined->words <= JOINED_WORDS_MAX && joined->size <= JOINED_SIZE_MAX)
    emit_token(joiner, TOKEN_JOINED, joined, joined->tag | TAG_JOINED);
  joined->words = 0;
}

// Numbers stay apart in a joined word, or 1/12 would be 11/2.
void add_to_joined(Joiner *joiner, const TokenBuffer *word) {
  TokenBuffer *joined = &joiner->joined;
  if (joined->words && joined->size < JOINED_SIZE_MAX && is_digit(word->folded[0]) &&
      is_digit(joined->folded[joined->size - 1]))
    joined->folded[joined->size++] = '.';
  append_token(joined, word);
}

void end_telephone(Joiner *joiner) {
  TokenBuffer *number = &joiner->telephone;
  const bool is_telephone =
      joiner->has_long_groups ? number->size >= TELEPHONE_DIGITS_MIN
                              : number->size > TELEPHONE_DIGITS_MIN && !joiner->is_date_or_address;
  if (number->words > 1 && number->size <= TELEPHONE_DIGITS_MAX &&
      (joiner->has_thousands || is_telephone))
    emit_token(joiner, TOKEN_JOINED, number, TAG_JOINED);
  number->words = 0;
}

static bool separates_digit_groups(Text text, Range gap) {
  size_t signs = 0;
  for (Symbol sign = 0; gap.from < gap.to; signs++) {
    gap.from += read_character(text, gap.from, true, &sign);
    sign = usual_form(sign);
    if (signs == 3 || !sign || sign >= 0x80 || !strchr(" -./()", (int)sign))
      return false;
  }
  return signs > 0;
}

// People group a long number as they please. But with a group of one digit, a date or a version
// would look like another once its signs are gone.
void add_to_telephone(Joiner *joiner, const TokenBuffer *word, bool is_number) {
  TokenBuffer *number = &joiner->telephone;
  const bool digits = is_number && !memchr(word->folded, '.', word->size);
  const Range gap = {number->bytes.to, word->bytes.from};
  if (number->words && !(digits && separates_digit_groups(joiner->text, gap)))
    end_telephone(joiner);
  if (!digits)
    return;
  const bool is_first = !number->words;
  const Joint joint = is_first ? JOINT_NONE : joint_at(joiner->text, gap);
  joiner->has_long_groups = is_first || (joiner->has_long_groups && word->size > 1);
  joiner->has_thousands = is_first || (joiner->has_thousands && joint == JOINT_THOUSANDS);
  joiner->is_date_or_address =
      !is_first && (joiner->is_date_or_address || (joint & (JOINT_DATE | JOINT_DOT)));
  append_token(number, word);
}

// A letter of Thai or Khmer says far less than a Chinese character or a Korean syllable.
static bool is_of_alphabet(const TokenBuffer *letter) {
  Symbol first = 0;
  read_character((Text){letter->folded, letter->size}, 0, true, &first);
  return code_point(first) < 0x2E80 && !is_hangul_part(first);
}

static void extend_gram(Joiner *joiner, TokenBuffer *gram, const TokenBuffer *word) {
  append_token(gram, word);
  if (gram->size <= TOKEN_SIZE_MAX)
    emit_token(joiner, TOKEN_GRAM, gram, gram->tag | TAG_JOINED);
}

void add_to_grams(Joiner *joiner, const TokenBuffer *word) {
  const bool has_triples = is_of_alphabet(word);
  if (joiner->pair.words)
    extend_gram(joiner, &joiner->pair, word);
  if (joiner->pair.words && joiner->triple.words && has_triples)
    extend_gram(joiner, &joiner->triple, word);
  joiner->triple.words = 0;
  if (joiner->pair.words && has_triples)
    append_token(&joiner->triple, &joiner->pair);
  joiner->pair.words = 0;
  append_token(&joiner->pair, word);
}
