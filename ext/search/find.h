// Whether a term matches the words at one place of a text, and how well. It knows nothing of rows
// or scores.
#ifndef ZFUNC_FIND_H
#define ZFUNC_FIND_H

#include "search/query.h"
#include "text/words.h"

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

// A text in which to look, with the memory for it.
typedef struct {
  Host *host;
  Query *query;
  Text text;
  WordMemo memo;
  Buffer scratch;
} Scene;

// Both leave `find->kind` as it is if they find nothing. For the first it must be FIND_NOTHING.
PRIVATE void find_exact(Scene *scene, size_t term, Place place, WordState before, Find *find);
PRIVATE void find_misspelt(Scene *scene, size_t term, Place place, WordState before, Find *find);

#endif
