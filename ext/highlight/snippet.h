// Which part of a text a snippet shows. No cut lies inside a cluster.
#ifndef ZFUNC_SNIPPET_H
#define ZFUNC_SNIPPET_H

#include "base/host.h"
#include "base/options.h"

// The core, with up to `context` characters on each side.
PRIVATE Range snippet_around(Host *host, Text text, Options options, Range core, uint64_t context);

// Up to `size` characters of UTF-8 with the core among them, or its start if it is too long. Cuts
// lie between words where there are any, and have no white space beside them.
PRIVATE Range snippet_of_size(Host *host, Text text, Range core, uint64_t size);

#endif
