// A stored index without SQLite, as a stranger might forge it: with any bytes, and right checksums.
// This is also the core's host for such tests.
#ifndef ZFUNC_TESTS_FORGERY_H
#define ZFUNC_TESTS_FORGERY_H

#include "base/host.h"

// The allocation that brings `countdown` to 0 fails.
typedef struct {
  long countdown;
  long live;
} Allocations;

extern Allocations allocations;

// The input's first byte picks what is done with the index: a search, an audit or a merge. Each
// five more are an edit: of which block, how, where (two bytes), and with which value.
enum { FORGERY_EDIT_SIZE = 5, FORGERY_USES = 12 };

typedef enum {
  EDIT_SET,
  EDIT_ADD,
  EDIT_INSERT,
  EDIT_DELETE,
  EDIT_CUT,
  EDIT_LARGE,
  EDIT_KINDS
} Edit;

// Gives the outcome. Ends the program if memory is leaked, or too much is asked for.
Status use_forgery(const uint8_t *input, size_t size);

size_t forgery_block_count(void);

#endif
