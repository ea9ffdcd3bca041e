// What the core needs from the program around it: memory, and word of an interrupt.
//
// A failure is recorded in Host.status and stays there. The function that meets it returns early,
// with a value that means nothing, and whoever started the work looks at the status at the end.
#ifndef ZFUNC_HOST_H
#define ZFUNC_HOST_H

#include "base/compiler.h"

typedef struct Kernel Kernel;

typedef enum {
  STATUS_OK,
  STATUS_NO_MEMORY,
  STATUS_INTERRUPTED,
  STATUS_TOO_BIG,
  STATUS_DAMAGED, // a stored index is not as it was written
  STATUS_REFUSED, // by a callback of the program, which knows why
} Status;

typedef struct {
  const Kernel *kernel;
  void *connection;
  size_t work; // since we last asked about an interrupt
  Status status;
} Host;

// The program defines these three. host_realloc keeps the old block when it returns NULL.
PRIVATE void *host_realloc(void *block, uint64_t size);
PRIVATE void host_free(void *block);
PRIVATE bool host_interrupted(void *connection);

// Keeps the first failure, as the others follow from it. Gives false.
static inline bool host_fail(Host *host, Status status) {
  if (host->status == STATUS_OK)
    host->status = status;
  return false;
}

static inline bool host_ok(const Host *host) {
  return host->status == STATUS_OK;
}

// A unit of work is a few nanoseconds at most, so this is about a millisecond.
enum { WORK_BETWEEN_POLLS = 1 << 18 };

// Reports work done. False once the work has to stop.
static inline bool host_spend(Host *host, size_t work) {
  host->work += work;
  if (host->work >= WORK_BETWEEN_POLLS) {
    host->work = 0;
    if (host_interrupted(host->connection))
      host->status = STATUS_INTERRUPTED;
  }
  return host->status == STATUS_OK;
}

// Gives `block`, which may be NULL, room for `count` items, at least one. On failure returns NULL
// and keeps it.
PRIVATE void *host_resize(Host *host, void *block, uint64_t count, size_t item_size);

PRIVATE void *host_zeroed(Host *host, uint64_t count, size_t item_size);

// A memcpy that can be interrupted.
PRIVATE void host_copy(Host *host, void *to, const void *from, size_t size);

// A block that is reused from row to row.
typedef struct {
  void *data;
  size_t capacity;
} Buffer;

// Makes room for `size` bytes, and keeps the content.
PRIVATE bool buffer_reserve(Host *host, Buffer *buffer, uint64_t size);

#endif
