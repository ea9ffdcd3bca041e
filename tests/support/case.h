// The arguments of one search, and a seeded source of searches that are hard to get right.
#ifndef ZFUNC_TESTS_CASE_H
#define ZFUNC_TESTS_CASE_H

#include "support/bytes.h"
#include "support/random.h"

typedef struct {
  Bytes text;
  Bytes pattern;
  uint64_t k;
  uint64_t context;
  bool blobs;
  bool edits, typos, nocase, noaccent, nooverlap, cyclic, html;
  bool words, nopunct, novariant, iupac;
} Case;

enum {
  FLAG_WORDS = 1 << 8,
  FLAG_NOPUNCT = 1 << 9,
  FLAG_NOVARIANT = 1 << 10,
  FLAG_IUPAC = 1 << 11,
  FLAG_SETS = 1 << 12
};

// Sets the flags from the low twelve bits. Leaves `cyclic` out where it would be an error.
void case_set_flags(Case *search, unsigned bits);

// The options argument. Free its data.
Bytes case_options(const Case *search);

// The text is random characters with damaged copies of the pattern among them. The pinned checksum
// of host/stored.c depends on every step of this.
Case case_random(Random *random, size_t pattern_length, size_t text_length);

// The same with words, nopunct, novariant and iupac too, and with the characters that they and
// clusters are about. Another pinned checksum depends on this.
Case case_random_written(Random *random, size_t pattern_length, size_t text_length);

void case_print(const Case *search);
void case_free(Case *search);

#endif
