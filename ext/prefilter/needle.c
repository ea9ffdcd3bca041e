// Packs a pattern.
#include "prefilter/needle.h"

static void needle_start(Needle *needle, Text source, Options options, size_t k, size_t length,
                         bool whole) {
  needle->source = source;
  needle->options = options;
  needle->k = k;
  needle->bytes = needle->head.byte;
  needle->masks = needle->head.mask;
  needle->length = length;
  needle->whole = whole;
  needle->lossless = true;
  needle->masked = false;
}

void needle_of_bytes(Needle *needle, Text source) {
  const size_t length = smaller(source.size, HEAD_MAX);
  needle_start(needle, source, OPTION_BYTES, 0, length, length == source.size);
  memcpy(needle->head.byte, source.bytes, length);
  memset(needle->head.mask, 0, HEAD_MAX);
}

static void pack_symbol(Needle *needle, Symbol symbol, uint8_t *byte, uint8_t *mask) {
  *byte = packed_byte(symbol, needle->options);
  *mask = packed_mask(symbol, needle->options);
  needle->masked |= *mask != 0;
  needle->lossless &= packs_losslessly(symbol, needle->options);
}

void needle_of_symbols(Needle *needle, Text source, Options options, size_t k, const Symbol *head,
                       size_t length, bool whole) {
  needle_start(needle, source, options, k, length, whole);
  for (size_t i = 0; i < length; i++)
    pack_symbol(needle, head[i], &needle->head.byte[i], &needle->head.mask[i]);
}

void needle_free(Needle *needle) {
  if (needle->long_copy)
    host_free(needle->long_copy);
  needle->long_copy = NULL;
}

bool needle_read_on(Host *host, Needle *needle) {
  enum { NEEDLE_LENGTH_MAX = 1 << 18 };
  if (needle_is_read(needle))
    return true;
  // Folding seldom lengthens a pattern, and the first part of one serves too.
  const size_t room = smaller(needle->source.size + HEAD_MAX, NEEDLE_LENGTH_MAX);
  uint8_t *copy = host_resize(host, NULL, room, 2);
  if (!copy)
    return false;
  Reader reader;
  reader_open(&reader, host, needle->source, needle->options);
  Symbol symbol = 0;
  size_t length = 0;
  for (; length < room && reader_next(&reader, &symbol); length++)
    pack_symbol(needle, symbol, &copy[length], &copy[room + length]);
  const bool whole = !reader_next(&reader, &symbol);
  if (!host_ok(host)) {
    host_free(copy);
    return false;
  }
  needle->bytes = needle->long_copy = copy;
  needle->masks = copy + room;
  needle->length = length;
  needle->whole = whole;
  return true;
}
