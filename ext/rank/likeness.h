// Whether a wording may mean a word of the table, and how likely that is. It knows no language.
#ifndef ZFUNC_LIKENESS_H
#define ZFUNC_LIKENESS_H

#include "rank/request.h"
#include "scan/verifier.h"

typedef enum { LIKE_NOTHING, LIKE_SAME, LIKE_START, LIKE_RELATED, LIKE_MISSPELT } LikenessKind;

typedef struct {
  LikenessKind kind;
  unsigned typos;
  double value;
} Likeness;

// A wording, ready to be compared with many words.
typedef struct {
  Text word;
  WordTag tag;
  const Wording *wording;
  Ways ways;
  size_t letters;
  size_t credit;  // letters that are not written, and count toward each least length
  Verifier typos; // under WAY_TYPOS
} Sought;

PRIVATE Sought sought_for(const Request *request, const Wording *wording);

// The same word, another form, a completion or a compound.
PRIVATE Likeness likeness_of(const Sought *sought, Text word, WordTag tag);

// All such words start with this, or are found by the next two.
PRIVATE Text start_of_relatives(const Sought *sought);

// Where a compound may have it, after its start.
typedef enum { INSIDE_NOWHERE, INSIDE_AT_END, INSIDE_ANYWHERE } Inside;
PRIVATE Inside inside_compounds(const Sought *sought);

// Whether it may be a compound that starts or ends with a word of so many letters.
PRIVATE bool may_have_as_part(const Sought *sought, size_t letters);

// Typos are judged by the search box's rule. False if it allows none, or on failure. A wording
// under WAY_START may also be the misspelt start of a word.
PRIVATE bool sought_start_typos(Host *host, Sought *sought);
PRIVATE Likeness likeness_by_typos(Sought *sought, Text word, WordTag tag);
PRIVATE void sought_end_typos(Sought *sought);

// A word with a typo in its first letter must have the next few right, and an initial in the same
// range of Unicode. So its start is among a few that can be looked up.
enum { ANCHOR_LETTERS = 3, ALPHABET_SIZE = 128 };

#endif
