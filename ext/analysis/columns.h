// Tokenizes one column of a row. In text that was markup, no phrase may run from one line into the
// next, since those were blocks or values.
#ifndef ZFUNC_COLUMNS_H
#define ZFUNC_COLUMNS_H

#include "analysis/markup/plain.h"
#include "analysis/tokenizer.h"

// `plain` is what append_plain_text made of a column with that markup.
PRIVATE void tokenize_column(Host *host, Text plain, Markup markup, TokenVisitor *visit,
                             void *visitor);

#endif
