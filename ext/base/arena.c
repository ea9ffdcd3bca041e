// A chain of blocks, each twice as large as the last, up to a limit.
#include "base/arena.h"

typedef struct ArenaBlock {
  struct ArenaBlock *before;
  uint8_t bytes[];
} ArenaBlock;

const uint8_t *arena_copy(Host *host, Arena *arena, Text text) {
  enum { FIRST_SIZE = 1000, USUAL_SIZE_MAX = 1 << 18 };
  if (!arena->last || text.size > arena->size - arena->used) {
    const size_t size = larger(smaller(2 * arena->size + FIRST_SIZE, USUAL_SIZE_MAX), text.size);
    ArenaBlock *block = host_resize(host, NULL, (uint64_t)sizeof *block + size, 1);
    if (!block)
      return NULL;
    block->before = arena->last;
    *arena = (Arena){block, 0, size};
  }
  arena->used += text.size;
  return memcpy(arena->last->bytes + arena->used - text.size, text.bytes, text.size);
}

void arena_free(Arena *arena) {
  while (arena->last) {
    ArenaBlock *before = arena->last->before;
    host_free(arena->last);
    arena->last = before;
  }
}
