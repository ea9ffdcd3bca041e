// Copies a value next to an unreadable page, so that a read outside it crashes the test.
#ifndef ZFUNC_TESTS_GUARDED_H
#define ZFUNC_TESTS_GUARDED_H

#include "support/bytes.h"

enum { GUARDED_SLOTS = 4, GUARDED_MAX = 1 << 20 };

// The copy ends at such a page, or else starts at one. It lasts until its slot is used again.
const uint8_t *guarded_copy(unsigned slot, Bytes value, bool at_end);

#endif
