// Builds a string result. A writer runs once if its result is small. Otherwise the first run only
// measures, so a large result takes exactly its size, and one over the limit takes nothing.
#ifndef ZFUNC_OUTPUT_H
#define ZFUNC_OUTPUT_H

#include "base/host.h"
#include "base/text.h"

typedef struct {
  Host *host;
  uint8_t *bytes;
  size_t capacity;
  size_t size; // of all that was appended, whether or not it fitted
  size_t limit;
} Output;

// Must append the same bytes each time it runs.
typedef void Writer(Output *output, const void *job);

enum { OUTPUT_SMALL = 512 };

// Gives the writer's result, with a NUL after it, or NULL on failure. It is in `small`, or else for
// the caller to pass to host_free. `guess` is the likely size.
PRIVATE uint8_t *output_build(Host *host, Writer *writer, const void *job, size_t guess,
                              size_t limit, uint8_t small[OUTPUT_SMALL + 1], size_t *size);

// False on failure, which includes passing the limit.
PRIVATE bool output_append(Output *output, Text text);

#endif
