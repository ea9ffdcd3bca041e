// Checked allocation on top of the host's allocator.
#include "base/host.h"

void *host_resize(Host *host, void *block, uint64_t count, size_t item_size) {
  void *resized = NULL;
  // Dividing takes as long as a small allocation.
  if ((count | item_size) <= UINT16_MAX || count <= SIZE_MAX / item_size)
    resized = host_realloc(block, count * item_size);
  if (!resized)
    host->status = STATUS_NO_MEMORY;
  return resized;
}

void *host_zeroed(Host *host, uint64_t count, size_t item_size) {
  void *block = host_resize(host, NULL, count, item_size);
  if (block)
    memset(block, 0, (size_t)count * item_size);
  return block;
}

void host_copy(Host *host, void *to, const void *from, size_t size) {
  for (size_t done = 0; done < size;) {
    const size_t part = smaller(size - done, WORK_BETWEEN_POLLS);
    memcpy((uint8_t *)to + done, (const uint8_t *)from + done, part);
    done += part;
    if (!host_spend(host, part))
      return;
  }
}

bool buffer_reserve(Host *host, Buffer *buffer, uint64_t size) {
  enum { SMALLEST = 256 }; // saves growing a few bytes at a time
  if (buffer->data && size <= buffer->capacity)
    return true;
  if (size < SMALLEST)
    size = SMALLEST;
  void *data = host_resize(host, buffer->data, size, 1);
  if (data)
    *buffer = (Buffer){data, (size_t)size};
  return data != NULL;
}
