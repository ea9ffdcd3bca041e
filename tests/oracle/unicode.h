// The oracle's Unicode, read from the Character Database at run time.
#ifndef ZFUNC_TESTS_UNICODE_H
#define ZFUNC_TESTS_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CODE_POINTS = 0x110000, EXPANSION_MAX = 18 };

// Each writes what a code point becomes, and returns how many code points that is.
size_t unicode_nfkd(uint32_t code, uint32_t parts[EXPANSION_MAX]);
size_t unicode_novariant(uint32_t code, uint32_t usual[EXPANSION_MAX]);
size_t unicode_fold(uint32_t code, bool noaccent, bool nocase, uint32_t folded[EXPANSION_MAX]);

// The second step of novariant, for a part of a decomposition. False if that is dropped.
bool unicode_usual_form(uint32_t *code);

// Whether its general category starts with these letters.
bool unicode_is(uint32_t code, const char *category);
bool unicode_is_unspaced(uint32_t code);
bool unicode_is_pictographic(uint32_t code);

// Its Grapheme_Cluster_Break as the database spells it, or "".
const char *unicode_cluster_break(uint32_t code);

#endif
