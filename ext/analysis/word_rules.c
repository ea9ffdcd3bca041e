// Looks at the characters beside an offset as they are written, since folding hides what tells.
#include "analysis/word_rules.h"

enum { MARKS_MAX = 30 }; // on one letter, as in Unicode's stream-safe text

// An accent, a soft hyphen or the like.
static bool leaves_no_trace(Symbol character) {
  if (character < 0x80)
    return false;
  Folded folded;
  fold_symbol(character, TERM_FOLDING, &folded);
  return !folded.count && !folded.gaps;
}

Symbol character_before(Text text, size_t offset) {
  for (size_t passed = 0; offset > 0 && passed <= MARKS_MAX; passed++) {
    const Symbol character = read_backward(text, &offset, true);
    if (!leaves_no_trace(character))
      return character;
  }
  return 0;
}

// The same forward, from an offset that moves past it.
static Symbol character_from(Text text, size_t *offset) {
  for (size_t passed = 0; *offset < text.size && passed <= MARKS_MAX; passed++) {
    Symbol character = 0;
    *offset += read_character(text, *offset, true, &character);
    if (!leaves_no_trace(character))
      return character;
  }
  return 0;
}

Symbol usual_form(Symbol character) {
  enum { ARABIC_DECIMAL = 0xD9AB, ARABIC_THOUSANDS = 0xD9AC };
  if (character < 0x80)
    return character;
  if (character == ARABIC_DECIMAL || character == ARABIC_THOUSANDS)
    return character == ARABIC_DECIMAL ? '.' : ',';
  Folded folded;
  fold_symbol(character, OPTION_NOVARIANT, &folded);
  return folded.count == 1 ? folded.symbols[0] : 0;
}

bool starts_part_slowly(Text text, size_t offset) {
  Symbol character = 0;
  size_t after = offset + read_character(text, offset, true, &character);
  if (!(traits_of(character) & TRAIT_CAPITAL))
    return false;
  const Traits before = traits_of(character_before(text, offset));
  if ((before & (TRAIT_WORD | TRAIT_UNSPACED)) != TRAIT_WORD)
    return false;
  if (before & TRAIT_SMALL)
    return true;
  // The last capital of a run belongs to the small letters that follow it, unless they are a
  // plural.
  const Symbol next = character_from(text, &after);
  return (traits_of(next) & TRAIT_SMALL) &&
         (next != 's' || (traits_of(character_from(text, &after)) & TRAIT_SMALL));
}

typedef enum { NO_DIGIT, DIGIT_PLAIN, DIGIT_RAISED, DIGIT_LOWERED, DIGIT_FRACTION } DigitStyle;

static DigitStyle digit_style(Symbol character) {
  const uint32_t code = code_point(character);
  if ((code >= 0xBC && code <= 0xBE) || (code >= 0x2150 && code <= 0x215F) || code == 0x2189)
    return DIGIT_FRACTION;
  if (!is_digit(usual_form(character)))
    return NO_DIGIT;
  if (code == 0xB2 || code == 0xB3 || code == 0xB9 || (code >= 0x2070 && code <= 0x2079))
    return DIGIT_RAISED;
  return code >= 0x2080 && code <= 0x2089 ? DIGIT_LOWERED : DIGIT_PLAIN;
}

static DigitStyle digit_style_at(Text text, size_t offset) {
  Symbol character = 0;
  read_character(text, offset, true, &character);
  return digit_style(character);
}

bool starts_own_number_slowly(Text text, size_t offset) {
  const DigitStyle style = digit_style_at(text, offset);
  const DigitStyle before = style ? digit_style(character_before(text, offset)) : NO_DIGIT;
  return before && (before != style || style == DIGIT_FRACTION);
}

bool has_leading_point_slowly(Text text, size_t offset) {
  size_t point = offset;
  return usual_form(read_backward(text, &point, true)) == '.' &&
         digit_style_at(text, offset) == DIGIT_PLAIN &&
         (point == 0 || (traits_of(character_before(text, point)) & TRAIT_WHITE_SPACE));
}
