// What a search needs to know of the indexed table.
#ifndef ZFUNC_SOURCE_H
#define ZFUNC_SOURCE_H

#include "index/format.h"

typedef struct RowSource RowSource;

// Each function reports a failure to the host.
struct RowSource {
  Layout layout;
  const char *const *column_names;
  const float *weights; // of each column: see score/formula.h
  float title_share;    // how far the first column counts as a title, from 0 to 1
  // Tells of a row that the index lists though REPLACE has taken it away. NULL if there are none.
  bool (*is_evicted)(RowSource *source, int64_t id);
  // Lasts until the next call. False if the row is not there.
  bool (*read_row)(RowSource *source, int64_t id, Row *row);
};

#endif
