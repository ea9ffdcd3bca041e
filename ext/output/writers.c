// The writers that only copy: folded text, and a match round a ring.
#include "output/writers.h"

void write_folded(Output *output, const void *fold_job) {
  const FoldJob *job = fold_job;
  Reader reader;
  reader_start(&reader, output->host, job->text, job->options & ~(Options)OPTION_CYCLIC,
               (Place){0, 0});
  uint8_t batch[256];
  size_t size = 0;
  do {
    size = 0;
    for (Symbol symbol = 0; size + 4 <= sizeof batch && reader_next(&reader, &symbol);)
      size += write_symbol(symbol, batch + size);
  } while (size && output_append(output, (Text){batch, size}) && host_spend(output->host, size));
}

void write_ring_match(Output *output, const void *ring_job) {
  const RingJob *job = ring_job;
  size_t from = job->match.start;
  for (uint64_t left = job->match.end - from; left > 0; from = 0) {
    const size_t size = left < job->ring.size - from ? (size_t)left : job->ring.size - from;
    if (!output_append(output, (Text){job->ring.bytes + from, size}))
      return;
    left -= size;
  }
}
