// Cuts a whole text into its folded words, by the rules of word_rules.h and numbers.h.
//
// An index stores what this gives, so any change here needs a new INDEX_FORMAT.
#ifndef ZFUNC_TOKENIZER_H
#define ZFUNC_TOKENIZER_H

#include "analysis/token.h"
#include "analysis/word_rules.h"
#include "base/host.h"

// A query is read without regard to its capitals, and a row with.
typedef enum { READ_AS_ROW, READ_AS_QUERY } WordReading;

// Stops at the host's first failure.
PRIVATE void read_words(Host *host, Text text, WordReading reading, WordVisitor *visit,
                        void *visitor);

#endif
