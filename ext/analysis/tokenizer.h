// Cuts a text into tokens, by the rules of word_rules.h, numbers.h and signs.h.
#ifndef ZFUNC_TOKENIZER_H
#define ZFUNC_TOKENIZER_H

#include "analysis/token.h"
#include "analysis/word_rules.h"
#include "base/host.h"

// An index stores this beside its tokens, so it must rise with any change to them.
enum { TOKENIZER_VERSION = 2 };

// Capitals start the parts of a word only in a row, as nobody minds them while typing.
typedef enum { TEXT_OF_ROW, TEXT_OF_QUERY } TextRole;

// The tokens of one term come by rising position. Stops at the host's first failure.
PRIVATE void tokenize(Host *host, Text text, TextRole role, TokenVisitor *visit, void *visitor);

#endif
