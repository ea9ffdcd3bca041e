// What the search box takes for a word, beyond text/words.h. Each rule is asked about the character
// at an offset within a text.
#ifndef ZFUNC_WORD_RULES_H
#define ZFUNC_WORD_RULES_H

#include "text/fold.h"

enum { TERM_FOLDING = OPTIONS_FOLDING | OPTION_NOTRADE };

// How many typos a word of so many letters may have.
static inline unsigned typos_for(size_t letters) {
  enum { ONE_TYPO_FROM = 3, TWO_TYPOS_FROM = 7 };
  return (unsigned)(letters >= ONE_TYPO_FROM) + (unsigned)(letters >= TWO_TYPOS_FROM);
}

// The nearest character before an offset that folding does not drop without a trace, or 0.
PRIVATE Symbol character_before(Text text, size_t offset);

// A character as novariant has it, with the Arabic signs in numbers too. 0 unless that is one.
PRIVATE Symbol usual_form(Symbol character);

PRIVATE bool starts_part_slowly(Text text, size_t offset);
PRIVATE bool starts_own_number_slowly(Text text, size_t offset);
PRIVATE bool has_leading_point_slowly(Text text, size_t offset);

// Whether a part of an identifier begins here, inside a word: parse|Order|Id, read|XML|File,
// utf8|Decode. The s of URLs makes no part.
static inline bool starts_part(Text text, size_t offset) {
  const Symbol byte = text.bytes[offset];
  return (byte - 'A' < 26 || byte >= 0x80) && starts_part_slowly(text, offset);
}

// Whether this digit or fraction stands right after another and does not join it: 1|½, 10|²³, ₂|5.
static inline bool starts_own_number(Text text, size_t offset) {
  return offset > 0 && (text.bytes[offset - 1] | text.bytes[offset]) >= 0x80 &&
         starts_own_number_slowly(text, offset);
}

// Whether this digit follows a point that follows white space or the text's start: .5 is 0.5.
static inline bool has_leading_point(Text text, size_t offset) {
  return offset > 0 && (text.bytes[offset - 1] == '.' || text.bytes[offset - 1] >= 0x80) &&
         has_leading_point_slowly(text, offset);
}

#endif
