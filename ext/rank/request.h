// A typed query, as the words to look for. It knows nothing of a table.
//
// A term has one or more clauses, each of which adds to a row's score: ps-350 has ps, 350 and
// ps350, and a Chinese term each character and each pair. A clause has wordings under which it is
// looked up.
#ifndef ZFUNC_REQUEST_H
#define ZFUNC_REQUEST_H

#include "analysis/typed_terms.h"
#include "index/word_table.h"

enum { REQUEST_TERMS_MAX = 1000 };

#define NO_MORE UINT32_MAX // ends a chain of indexes

// How a wording finds words other than itself.
typedef unsigned Ways;

enum {
  WAY_FORMS = 1,
  WAY_COMPOUNDS = 2,
  WAY_START = 4,
  WAY_SYLLABLE = 8, // as the start of a word that only finishes its last Korean syllable
  WAY_SPLIT = 16,
  WAY_TYPOS = 32,
};

typedef struct {
  uint32_t word; // in Request.words, with the accents that were typed
  uint32_t next; // of the same clause
  Ways ways;
  double likeness;   // to what was typed
  bool is_joined;    // with its neighbours
  bool is_shortened; // ä for ae, so the word must have such a letter
} Wording;

typedef struct {
  uint32_t term;
  WordKind kind;
  Range bytes;       // in the query
  uint32_t wordings; // the first, which is as typed
  uint32_t previous; // the smallest word before it, if it is one
} Clause;

// A row has a term if it has each of these clauses of it.
static inline bool is_needed(const Clause *clause) {
  return is_smallest_word(clause->kind);
}

typedef struct {
  Text typed;
  LIST_OF(TypedTerm) terms;
  LIST_OF(Clause) clauses; // a term's stand together
  LIST_OF(Wording) wordings;
  NumberList title; // the words of a first column that is just the query
  WordTable words;
} Request;

PRIVATE void request_free(Request *request);

static inline Text wording_text(const Request *request, const Wording *wording) {
  return word_table_text(&request->words, wording->word);
}

#endif
