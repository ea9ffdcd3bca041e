// Tells the other forms of a word from words that only start alike: batteries from battery, but not
// walk from walrus.
//
// English has a stemmer. In other languages, two words must share a stem and have known endings,
// and a family's endings count only where the table may be in such a language.
#ifndef ZFUNC_FORMS_H
#define ZFUNC_FORMS_H

#include "analysis/english.h"
#include "query/expand/expansion.h"

// Finds them out once for a snapshot.
PRIVATE Languages languages_of(Lexicon *lexicon);

enum { FORM_STARTS_MAX = 4 };

typedef struct {
  Text word;
  size_t letters;
  Languages languages;
  bool is_english;
  EnglishStem uninflected;
  EnglishStem stem;
  bool has_known_endings; // in its script
  bool has_relatives;
  size_t longest_ending;                     // in bytes
  Families families[ENDING_LETTERS_MAX + 1]; // in which it may have an ending of so many letters
  size_t start_count;
  Text starts[FORM_STARTS_MAX]; // each form has one of these, and none starts with another
  uint8_t other_starts[FORM_STARTS_MAX][ENGLISH_WORD_MAX + 2];
} Forms;

// The word must outlive them.
PRIVATE void forms_of(Forms *forms, Text word, Languages languages);

// For a term that is not the word, and shares so many bytes with it. Sets the relation and the
// likeness, if it is a form or a relative.
PRIVATE void relate_as_form(const Forms *forms, Text term, size_t shared, Expansion *expansion);

#endif
