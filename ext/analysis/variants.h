// The other ways to write a term: muller for mueller, 5 for 0.5. The scan and the index both look
// for these.
#ifndef ZFUNC_VARIANTS_H
#define ZFUNC_VARIANTS_H

#include "analysis/numbers.h"
#include "analysis/spellings.h"
#include "match/pattern.h"

// How a text may differ from a term at one of its symbols.
typedef enum {
  LEEWAY_NONE,
  LEEWAY_ADD_E,     // after ä ö ø ü
  LEEWAY_ADD_A,     // after å
  LEEWAY_DROP_TAIL, // the second of ae oe ue aa
  LEEWAY_ADD_ZERO,  // before the 5 of .5
  LEEWAY_DROP_ZERO, // of 0.5
} Leeway;

static inline Symbol added_tail(Leeway leeway) {
  return leeway == LEEWAY_ADD_E ? 'e' : leeway == LEEWAY_ADD_A ? 'a' : 0;
}

// For the symbol that a reader of a term has just given, and for the one before it.
PRIVATE void note_leeway(const Reader *reader, const Symbol *symbol, Joint joint, Leeway *leeway,
                         bool is_first);

typedef struct {
  Text folded;
  size_t left_out; // the term's last symbols, if it is only the start of a find
  size_t dropped;  // among the others
  Spellings needs; // in the text
  // Left for the caller, as in a Term:
  unsigned typos;
  Pattern exact;
  Pattern misspelt;
} Variant;

typedef struct {
  Variant *each;
  size_t count;
} Variants;

// Each place with leeway doubles the variants, so they end before the next after so many.
enum { VARIED_PLACES_MAX = 3 };

// None for most terms, and on failure. Under `open_ended` they leave out the last symbol. If they
// leave out any, the first is the plain start of the term.
PRIVATE Variants variants_new(Host *host, const Symbol *symbols, const Leeway *leeway,
                              size_t length, bool open_ended);
PRIVATE Variants variants_of_word(Host *host, Text word);
PRIVATE void variants_free(Variants variants);

#endif
