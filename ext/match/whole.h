// The edit distance between two whole texts.
#ifndef ZFUNC_WHOLE_H
#define ZFUNC_WHOLE_H

#include "base/host.h"
#include "base/options.h"

// Any number above k if it is more than that. Memory depends on `shorter` alone.
PRIVATE uint64_t whole_distance(Host *host, Text shorter, Text longer, uint64_t k, Options options);

#endif
