// A pattern as the kernels see it: a packed byte and a mask for each symbol. No search changes it,
// but a long one is read beyond its head only when that is needed.
#ifndef ZFUNC_NEEDLE_H
#define ZFUNC_NEEDLE_H

#include "prefilter/packed.h"

typedef struct {
  Text source;
  Options options;
  size_t k;
  const uint8_t *bytes;
  const uint8_t *masks;
  size_t length; // as far as it has been read
  bool whole;    // that is all of it
  bool lossless; // bytes that agree are symbols that match
  bool masked;   // some mask is not 0
  MaskedBytes head;
  uint8_t *long_copy; // holds `bytes` and `masks` once they are more than the head
} Needle;

// Neither allocates. The first is for an exact search of the source's bytes. The second gets the
// source's first HEAD_MAX symbols, or all if `whole`.
PRIVATE void needle_of_bytes(Needle *needle, Text source);
PRIVATE void needle_of_symbols(Needle *needle, Text source, Options options, size_t k,
                               const Symbol *head, size_t length, bool whole);

PRIVATE void needle_free(Needle *needle);

// Reads beyond the head, unless that has been done. A huge pattern is still not whole after it.
PRIVATE bool needle_read_on(Host *host, Needle *needle);

static inline bool needle_is_read(const Needle *needle) {
  return needle->whole || needle->long_copy;
}

static inline size_t needle_head_length(const Needle *needle) {
  return smaller(needle->length, HEAD_MAX);
}

static inline bool needle_is_all_head(const Needle *needle) {
  return needle->whole && needle->length <= HEAD_MAX;
}

// Whether a distance between packed bytes is the true one.
static inline bool needle_is_exact(const Needle *needle) {
  return needle->whole && needle->lossless;
}

// `text` is the packed text from a start on.
static inline bool needle_differs_at(const Needle *needle, const uint8_t *text, size_t offset) {
  return (text[offset] | needle->masks[offset]) != needle->bytes[offset];
}

// Whether a packed text begins with the needle's head.
static inline bool needle_begins(const Needle *needle, Text text) {
  const size_t length = needle_head_length(needle);
  if (length > text.size)
    return false;
  size_t at = 0;
  while (at < length && !needle_differs_at(needle, text.bytes, at))
    at++;
  return at == length;
}

#endif
