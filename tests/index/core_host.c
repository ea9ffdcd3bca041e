#include "index/core_host.h"

#include "support/check.h"

#include <stdlib.h>

Allocations allocations;

void *host_realloc(void *block, uint64_t size) {
  require(size < 64 << 20, "a bound on memory");
  if (allocations.countdown && --allocations.countdown == 0)
    return NULL;
  allocations.live += !block;
  return realloc(block, (size_t)size);
}

void host_free(void *block) {
  allocations.live -= block != NULL;
  free(block);
}

bool host_interrupted(void *connection) {
  return connection != NULL;
}
