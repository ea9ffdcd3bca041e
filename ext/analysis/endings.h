// The endings that inflect a word, in the families of languages other than English.
#ifndef ZFUNC_ENDINGS_H
#define ZFUNC_ENDINGS_H

#include "analysis/token.h"

typedef enum {
  FAMILY_GERMANIC,
  FAMILY_ROMANCE,
  FAMILY_SLAVIC, // in Latin letters
  FAMILY_TURKIC,
  FAMILY_URALIC,
  FAMILY_CYRILLIC,
  FAMILY_ARABIC, // with a few of Persian
  FAMILY_COUNT,
} Family;

// A bit for each.
typedef unsigned Families;

// What a table is written in, as far as its function words tell.
typedef struct {
  bool has_english;
  Families proven;
} Languages;

enum { ENDING_LETTERS_MAX = 9 };

// Whether a folded word of a family may end so. Any may have no ending.
PRIVATE bool has_ending(Family family, Text ending);

// In bytes.
PRIVATE size_t longest_ending(Family family);

// Short words that tell that a table has text of a family, each with a space after it.
PRIVATE const char *function_words_of(Family family);

#endif
