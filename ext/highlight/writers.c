// Each gathers small pieces in a batch, as appending them one by one would be slow.
#include "highlight/writers.h"

#include "text/bases.h"

enum { BATCH_SIZE = 1024 };

static ALWAYS_INLINE uint8_t *copy_byte(uint8_t byte, bool nopunct, uint8_t *to) {
  *to = byte;
  return to + (!nopunct | (byte >= 0x80) | is_ascii_word(byte));
}

// Copies up to `size` bytes, and stops at a character that folding may change. It has no branch
// between ASCII and the rest, as words and spaces take turns too often. Returns the bytes read.
static ALWAYS_INLINE size_t copy_unchanged(const uint8_t *text, size_t size,
                                           const uint64_t *changes, bool nopunct, uint8_t **copy) {
  uint8_t *to = *copy;
  size_t at = 0;
  for (; at + 2 <= size; at += 2) {
    // Of two bytes, only one can start a character of several. Those start with C0 or more.
    const size_t lead = at + (text[at + 1] >= 0xC0);
    if (!LIKELY(!(may_change(changes, text[lead], text[lead + 1]) & (text[lead] + 0x40U) >> 8))) {
      uint8_t *after = copy_byte(text[at], nopunct, to);
      *copy = lead > at ? after : to;
      return lead;
    }
    to = copy_byte(text[at + 1], nopunct, copy_byte(text[at], nopunct, to));
  }
  *copy = to;
  return at;
}

// Folds a text but for the letter case of ASCII, from `*at` until the batch is full.
static size_t fold_batch(Text text, Options options, size_t *at, uint8_t *batch) {
  const uint64_t *changes = fold_changes(reads_utf8(options) ? options : 0);
  const size_t end = smaller(*at + BATCH_SIZE, text.size);
  uint8_t *to = batch;
  while (*at < end && to < batch + BATCH_SIZE) {
    const uint8_t *from = text.bytes + *at;
    const size_t size = smaller(end - 1 - *at, (size_t)(batch + BATCH_SIZE - to));
    *at += options & OPTION_NOPUNCT ? copy_unchanged(from, size, changes, true, &to)
                                    : copy_unchanged(from, size, changes, false, &to);
    Symbol character = 0;
    Folded folded;
    *at += read_character(text, *at, reads_utf8(options), &character);
    fold_symbol(character, options, &folded);
    for (unsigned part = 0; part < folded.count; part++)
      to += write_symbol(folded.symbols[part], to);
  }
  return (size_t)(to - batch);
}

void write_folded(Output *output, const void *text_job) {
  const TextJob *job = text_job;
  const Kernel *kernel = output->host->kernel;
  const Options options = job->options;
  size_t at = 0;
  if ((options & (OPTION_NOCASE | OPTION_NOPUNCT)) == OPTION_NOCASE &&
      job->text.size <= smaller(smaller(output->capacity, output->limit), WORK_BETWEEN_POLLS) &&
      kernel->is_ascii(job->text.bytes, job->text.size)) {
    at = output->size = job->text.size; // most texts go straight into the result
    kernel->lower_ascii(job->text.bytes, at, output->bytes);
  }
  uint8_t batch[BATCH_SIZE + 4 * FOLDED_MAX];
  while (at < job->text.size && host_spend(output->host, BATCH_SIZE)) {
    const size_t size = fold_batch(job->text, options, &at, batch);
    if (options & OPTION_NOCASE)
      kernel->lower_ascii(batch, size, batch);
    output_append(output, (Text){batch, size});
  }
}

static void reverse_ascii(Text text, uint8_t *reversed) {
  UNROLL for (size_t at = 0; at < text.size; at++) {
    reversed[at] = complement_of(text.bytes[text.size - 1 - at]);
  }
}

static void reverse_characters(Text text, bool utf8, uint8_t *reversed) {
  for (size_t left = text.size; left > 0;) {
    const Symbol symbol = read_backward(text, &left, utf8);
    reversed += write_symbol(symbol < 0x80 ? complement_of((uint8_t)symbol) : symbol, reversed);
  }
}

void write_reverse_complement(Output *output, const void *text_job) {
  const TextJob *job = text_job;
  const bool utf8 = reads_utf8(job->options);
  uint8_t batch[BATCH_SIZE + 4];
  for (size_t end = job->text.size; end > 0 && host_spend(output->host, BATCH_SIZE);) {
    const size_t start = character_start(job->text, end - smaller(end, BATCH_SIZE), utf8);
    const Text piece = text_between(job->text, start, end);
    if (output->host->kernel->is_ascii(piece.bytes, piece.size))
      reverse_ascii(piece, batch);
    else
      reverse_characters(piece, utf8, batch);
    output_append(output, (Text){batch, piece.size});
    end = start;
  }
}

void write_decoded(Output *output, const void *decode_job) {
  const DecodeJob *job = decode_job;
  uint8_t batch[BATCH_SIZE + 4];
  for (size_t at = 0; at < job->bytes.size && host_spend(output->host, BATCH_SIZE);) {
    size_t size = 0;
    while (size < BATCH_SIZE && at < job->bytes.size) {
      uint32_t code = 0;
      at += decode_character(job->bytes, at, job->encoding, &code);
      size += write_symbol(symbol_of(code), batch + size);
    }
    output_append(output, (Text){batch, size});
  }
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
