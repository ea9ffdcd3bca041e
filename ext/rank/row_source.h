// What a search needs of the indexed table itself.
#ifndef ZFUNC_ROW_SOURCE_H
#define ZFUNC_ROW_SOURCE_H

#include "index/stack.h"

typedef struct RowSource RowSource;

// Each reports a failure to the host. The index may list a row that is no longer there.
struct RowSource {
  size_t columns;
  bool (*has_row)(RowSource *source, Host *host, int64_t id);
  // The row's columns, which last until the next call, or NULL if it is not there.
  const Text *(*read_row)(RowSource *source, Host *host, int64_t id);
  // NULL if the stack can still be read. Otherwise the present one, for the caller to release.
  Stack *(*successor)(RowSource *source, Host *host, const Stack *stack);
};

#endif
