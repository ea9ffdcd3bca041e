// Each kind of larger word has a draft, which is given when the next word cannot go on with it.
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
static void draft_add(Draft *draft, const Draft *word) {
  if (!draft->words++) {
    draft->size = draft->tag = 0;
    draft->bytes.from = word->bytes.from;
    draft->places.from = word->places.from;
  }
  if (draft->size + word->size <= WORD_SIZE_MAX)
    memcpy(draft->folded + draft->size, word->folded, word->size);
  draft->size += word->size;
  draft->tag = both_tags(draft->tag, word->tag);
  draft->bytes.to = word->bytes.to;
  draft->places.to = word->places.to;
}

void end_joined(Joiner *joiner) {
  Draft *joined = &joiner->joined;
  if (joined->words > 1 && joined->words <= JOINED_WORDS_MAX && joined->size <= JOINED_SIZE_MAX)
    give_word(joiner, WORD_JOINED, joined, joined->tag | TAG_JOINED);
  joined->words = 0;
}

// Numbers stay apart in a joined word, or 1/12 would be 11/2.
void add_to_joined(Joiner *joiner, const Draft *word) {
  Draft *joined = &joiner->joined;
  if (joined->words && joined->size < JOINED_SIZE_MAX && is_digit(word->folded[0]) &&
      is_digit(joined->folded[joined->size - 1]))
    joined->folded[joined->size++] = '.';
  draft_add(joined, word);
}

void end_telephone(Joiner *joiner) {
  Draft *number = &joiner->telephone;
  if (number->words > 1 && number->size <= TELEPHONE_DIGITS_MAX &&
      (joiner->has_thousands || (joiner->is_telephone && number->size >= TELEPHONE_DIGITS_MIN)))
    give_word(joiner, WORD_JOINED, number, TAG_JOINED);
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

// People group a long number as they please. But a later group of one digit means a date or a
// version.
void add_to_telephone(Joiner *joiner, const Draft *word, bool is_number) {
  Draft *number = &joiner->telephone;
  const bool digits = is_number && !memchr(word->folded, '.', word->size);
  const Range gap = {number->bytes.to, word->bytes.from};
  if (number->words && !(digits && separates_digit_groups(joiner->text, gap)))
    end_telephone(joiner);
  if (!digits)
    return;
  joiner->is_telephone = !number->words || (joiner->is_telephone && word->size > 1);
  joiner->has_thousands =
      !number->words || (joiner->has_thousands && joint_at(joiner->text, gap) == JOINT_THOUSANDS);
  draft_add(number, word);
}

// A letter of Thai or Khmer says far less than a Chinese character or a Korean syllable.
static bool is_of_alphabet(const Draft *letter) {
  Symbol first = 0;
  read_character((Text){letter->folded, letter->size}, 0, true, &first);
  return code_point(first) < 0x2E80 && !is_hangul_part(first);
}

static void extend_gram(Joiner *joiner, Draft *gram, const Draft *word) {
  draft_add(gram, word);
  if (gram->size <= WORD_SIZE_MAX)
    give_word(joiner, WORD_PAIR, gram, 0);
}

void add_to_grams(Joiner *joiner, const Draft *word) {
  const bool has_triples = is_of_alphabet(word);
  if (joiner->pair.words)
    extend_gram(joiner, &joiner->pair, word);
  if (joiner->pair.words && joiner->triple.words && has_triples)
    extend_gram(joiner, &joiner->triple, word);
  joiner->triple.words = 0;
  if (joiner->pair.words && has_triples)
    draft_add(&joiner->triple, &joiner->pair);
  joiner->pair.words = 0;
  draft_add(&joiner->pair, word);
}
