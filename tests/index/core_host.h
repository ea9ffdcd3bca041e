// The core's host, for tests of the index that run without SQLite.
#ifndef ZFUNC_TESTS_CORE_HOST_H
#define ZFUNC_TESTS_CORE_HOST_H

#include "base/host.h"

// The allocation that brings `countdown` to 0 fails. One of 64 MB ends the program.
typedef struct {
  long countdown;
  long live;
} Allocations;

extern Allocations allocations;

#endif
