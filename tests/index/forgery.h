// A stored index without SQLite, as a stranger might forge it: with any bytes, and right checksums.
#ifndef ZFUNC_TESTS_FORGERY_H
#define ZFUNC_TESTS_FORGERY_H

#include "index/core_host.h"
#include "index/format.h"

// The input's first byte picks what is done with the index: a search, a completion, an audit, a
// merge or the storing of changes. Each five more are an edit: of which block, how, where (two
// bytes), and with which value. The first block is the state.
enum { FORGERY_EDIT_SIZE = 5, FORGERY_USES = 24 };

typedef enum {
  EDIT_SET,
  EDIT_ADD,
  EDIT_INSERT,
  EDIT_DELETE,
  EDIT_CUT,
  EDIT_LARGE,
  EDIT_FILL,
  EDIT_KINDS
} Edit;

// Gives the outcome. Ends the program if memory is leaked, or too much is asked for.
Status use_forgery(const uint8_t *input, size_t size);

size_t forgery_block_count(void);
size_t forgery_block_size(size_t index);
BlockKind forgery_block_kind(size_t index);

#endif
