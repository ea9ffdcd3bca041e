// Seeded texts and queries with all that the rules for words are about. A few words are common.
#ifndef ZFUNC_TESTS_WORDING_H
#define ZFUNC_TESTS_WORDING_H

#include "support/bytes.h"
#include "support/random.h"

// `variety` is roughly the number of different words.
void add_row_text(Random *random, size_t variety, size_t words, Bytes *text);

// Of such words: misspelt, unfinished, joined, quoted or excluded.
void add_query_text(Random *random, size_t variety, Bytes *query);

#endif
