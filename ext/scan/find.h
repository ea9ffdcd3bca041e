// A find: a place in a text where a term matches, and how well.
#ifndef ZFUNC_FIND_H
#define ZFUNC_FIND_H

#include "base/text.h"

// From the best down.
typedef enum {
  FIND_WHOLE,  // as a word, or as several in a row
  FIND_JOINED, // written together with the terms that follow it
  FIND_START,  // of a word; also several terms written together
  FIND_INSIDE,
  FIND_MISSPELT,
  FIND_MISSPELT_START,
  FIND_PIECE, // no find by itself, but it may be part of a joined one
  FIND_NOTHING,
} FindKind;

typedef struct {
  FindKind kind;
  unsigned typos;
  bool wrong_initial; // a typo is in the first letter
  bool in_part;       // what the kind says of a word is true only of a part of an identifier
  bool inexact;       // it has a letter in its other spelling, or finishes a Korean syllable
  size_t first_term;
  size_t last_term;
  Range bytes;
  size_t word_end; // the offset, which is beyond the bytes if it is only the start of a word
  size_t length;   // in symbols, up to there
  uint64_t index;  // of the first among the text's symbols; left for the caller to set
} Find;

// These hide the others in a highlight, and make it needless to look for more misspellings.
static inline bool is_good_find(FindKind kind) {
  return kind <= FIND_START;
}

#endif
