// The two runs of a writer.
#include "highlight/output.h"

enum { FIRST_RUN_MAX = 1 << 20 };

bool output_append(Output *output, Text text) {
  if (text.size > output->limit - output->size) {
    output->host->status = STATUS_TOO_BIG;
    return false;
  }
  if (output->size + text.size <= output->capacity)
    host_copy(output->host, output->bytes + output->size, text.bytes, text.size);
  output->size += text.size;
  return host_spend(output->host, 1);
}

static void discard(Output *output, const uint8_t *small) {
  if (output->bytes != small)
    host_free(output->bytes);
}

static void run_writer(Output *output, Writer *writer, const void *job, size_t capacity,
                       uint8_t small[OUTPUT_SMALL + 1]) {
  const bool fits = capacity <= OUTPUT_SMALL;
  discard(output, small);
  output->bytes = fits ? small : host_resize(output->host, NULL, (uint64_t)capacity + 1, 1);
  output->capacity = fits ? OUTPUT_SMALL : capacity;
  output->size = 0;
  if (output->bytes)
    writer(output, job);
}

uint8_t *output_build(Host *host, Writer *writer, const void *job, size_t guess, size_t limit,
                      uint8_t small[OUTPUT_SMALL + 1], size_t *size) {
  Output output = {.host = host, .bytes = small, .limit = limit};
  run_writer(&output, writer, job, guess < FIRST_RUN_MAX ? guess + guess / 4 + 64 : 0, small);
  if (host->status == STATUS_OK && output.size > output.capacity)
    run_writer(&output, writer, job, output.size, small);
  if (host->status != STATUS_OK || !output.bytes) {
    discard(&output, small);
    return NULL;
  }
  output.bytes[output.size] = 0;
  *size = output.size;
  return output.bytes;
}
