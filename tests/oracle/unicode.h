// The oracle's Unicode, read from the Character Database at run time.
#ifndef ZFUNC_TESTS_UNICODE_H
#define ZFUNC_TESTS_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CODE_POINTS = 0x110000, EXPANSION_MAX = 8 };

// Writes what a code point folds to, and returns how many code points that is.
size_t unicode_fold(uint32_t code, bool noaccent, bool nocase, uint32_t folded[EXPANSION_MAX]);

// Whether its category is Z or P.
bool unicode_is_space_or_punctuation(uint32_t code);

#endif
