// A list of synonyms, by the folded words of what is typed.
#ifndef ZFUNC_SYNONYMS_H
#define ZFUNC_SYNONYMS_H

#include "index/term_table.h"

enum { SYNONYM_WORDS_MAX = 8 };

typedef struct {
  Range finds;   // in Synonyms.bytes
  uint32_t next; // with the same key, or NO_TERM
} Synonym;

// Starts zeroed.
typedef struct {
  TermTable keys;    // each word with a space after it
  NumberList latest; // for each key
  LIST_OF(Synonym) synonyms;
  ByteList bytes;
  ByteList key;
} Synonyms;

PRIVATE void synonyms_add(Host *host, Synonyms *synonyms, Text typed, Text finds);

// The first of a chain, or NO_TERM.
PRIVATE uint32_t synonyms_find(const Synonyms *synonyms, Text key);

// Leaves it zeroed.
PRIVATE void synonyms_free(Synonyms *synonyms);

#endif
