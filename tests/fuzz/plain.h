// What the fuzzers of zplain's three readers share.
#ifndef ZFUNC_TESTS_FUZZ_PLAIN_H
#define ZFUNC_TESTS_FUZZ_PLAIN_H

#include "analysis/markup/plain.h"
#include "support/check.h"

// Reads the source, which libFuzzer has put in a block of just its size. For host_free.
ByteList plain_text_of(Markup kind, Text source);

// That its only white space is single spaces and newlines between words.
void require_tidy(Text plain);

// That the source, with these strings around it, reads as the expected text.
void require_plain_text(Markup kind, const char *before, Text source, const char *after,
                        Text expected);

#endif
