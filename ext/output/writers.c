// Each gathers small pieces in a batch, as appending them one by one would be slow.
#include "output/writers.h"

#include "text/bases.h"

enum { BATCH_SIZE = 1024 };

// False after the last, which is the first that is not full.
static bool append_batch(Output *output, const uint8_t *batch, size_t size) {
  return output_append(output, (Text){batch, size}) && host_spend(output->host, size) &&
         size >= BATCH_SIZE;
}

// Folds the ASCII that a text starts with, if a kernel can. Returns how much that is.
static size_t fold_ascii_run(const Host *host, Text text, Options options, uint8_t *folded) {
  if ((options & (OPTION_NOCASE | OPTION_NOPUNCT)) != OPTION_NOCASE)
    return 0;
  return host->kernel->lower_ascii(text.bytes, text.size, folded);
}

void write_folded(Output *output, const void *text_job) {
  const TextJob *job = text_job;
  // Most texts are all ASCII, and go straight into the result.
  const size_t room = smaller(smaller(output->capacity, output->limit), WORK_BETWEEN_POLLS);
  output->size =
      fold_ascii_run(output->host, text_between(job->text, 0, smaller(job->text.size, room)),
                     job->options, output->bytes);
  const Text text = text_between(job->text, output->size, job->text.size);
  if (!text.size)
    return;
  Reader reader;
  reader_open(&reader, output->host, text, job->options & (OPTIONS_FOLDING | OPTION_BYTES));
  uint8_t batch[BATCH_SIZE + 4];
  size_t size = 0;
  do {
    Symbol symbol = 0;
    for (size = 0; size < BATCH_SIZE; size += write_symbol(symbol, batch + size)) {
      if (is_ascii_word(symbol) && !reader.pending) {
        const Text rest = {text.bytes + reader.next,
                           smaller(text.size - reader.next, BATCH_SIZE - size)};
        const size_t run = fold_ascii_run(output->host, rest, job->options, batch + size);
        reader.next += run;
        size += run;
      }
      if ((reader.next == text.size && !reader.pending) || !reader_next(&reader, &symbol))
        break;
    }
  } while (append_batch(output, batch, size));
}

void write_reverse_complement(Output *output, const void *text_job) {
  const TextJob *job = text_job;
  uint8_t batch[BATCH_SIZE + 4];
  size_t left = job->text.size;
  size_t size = 0;
  do {
    for (size = 0; size < BATCH_SIZE && left > 0;) {
      const Symbol symbol = read_backward(job->text, &left, reads_utf8(job->options));
      if (symbol < 0x80)
        batch[size++] = complement_of((uint8_t)symbol);
      else
        size += write_symbol(symbol, batch + size);
    }
  } while (append_batch(output, batch, size));
}

void write_decoded(Output *output, const void *decode_job) {
  const DecodeJob *job = decode_job;
  uint8_t batch[BATCH_SIZE + 4];
  size_t at = 0;
  size_t size = 0;
  do {
    for (size = 0; size < BATCH_SIZE && at < job->bytes.size;) {
      uint32_t code = 0;
      at += decode_character(job->bytes, at, job->encoding, &code);
      size += write_symbol(symbol_of(code), batch + size);
    }
  } while (append_batch(output, batch, size));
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
