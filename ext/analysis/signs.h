// Which of ASCII's signs mean something to a search: ->>, the # of #travel, the ++ of C++.
#ifndef ZFUNC_SIGNS_H
#define ZFUNC_SIGNS_H

#include "analysis/token.h"

// Quotes, brackets, commas and semicolons are no signs: they only set things apart.
static inline bool is_sign(uint8_t byte) {
  return byte > ' ' && byte < 0x7F && strchr("!#$%&*+-./:<=>?@\\^_|~", byte);
}

// Whether the words on both sides of this separator may be meant as one: e-mail, AT&T, it's.
static inline bool joins_words(uint8_t byte) {
  return byte > ' ' && !strchr("\"(),;<=>[]`{|}", byte);
}

// The size of the + or # at an offset after a letter, if it ends a name such as C++ or F#.
PRIVATE size_t language_suffix_size(Text text, size_t offset);

typedef struct {
  Text signs; // empty if the run is only punctuation
  Tag tag;
  size_t end;
} SignRun;

// The run that starts with the sign at an offset.
PRIVATE SignRun sign_run_at(Text text, size_t offset, bool follows_word);

#endif
