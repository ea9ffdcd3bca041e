// Memory for many small things that all end together.
#ifndef ZFUNC_ARENA_H
#define ZFUNC_ARENA_H

#include "base/host.h"
#include "base/text.h"

// Starts zeroed.
typedef struct {
  struct ArenaBlock *last;
  size_t used;
  size_t size;
} Arena;

// A copy that stays where it is. NULL on failure.
PRIVATE const uint8_t *arena_copy(Host *host, Arena *arena, Text text);

PRIVATE void arena_free(Arena *arena);

#endif
