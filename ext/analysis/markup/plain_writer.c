// The one place that decides what white space is.
#include "analysis/markup/plain_writer.h"

#include "analysis/markup/syntax.h"
#include "text/traits.h"

// The size of the white space at an offset, or 0.
static ALWAYS_INLINE size_t white_space_size(Text text, size_t at) {
  const uint8_t byte = text.bytes[at];
  if (byte < 0x80)
    return is_ascii_space(byte) || byte == '\v' || byte == 0;
  if (byte != 0xC2 && (byte < 0xE1 || byte > 0xE3))
    return 0;
  Symbol symbol = 0;
  const size_t size = read_character(text, at, true, &symbol);
  return traits_of(symbol) & TRAIT_WHITE_SPACE ? size : 0;
}

// Writes from `at` to `end`, or to the end of a space that lies across it. Gives where it stopped.
static size_t write_plain_piece(PlainWriter *writer, Text text, size_t at, size_t end) {
  uint8_t *to = LIST_EXTEND(writer->host, writer->plain, end - at + 1);
  if (!to)
    return end;
  const uint8_t *first = writer->plain->at + writer->start;
  PlainGap gap = writer->gap;
  while (at < end) {
    const size_t space = white_space_size(text, at);
    if (space) {
      gap = gap == PLAIN_GAP_NONE ? PLAIN_GAP_SPACE : gap;
      at += space;
      continue;
    }
    if (gap != PLAIN_GAP_NONE && to != first)
      *to++ = gap == PLAIN_GAP_BLOCK ? '\n' : ' ';
    gap = PLAIN_GAP_NONE;
    do
      *to++ = text.bytes[at++];
    while (at < end && text.bytes[at] > ' ' && text.bytes[at] < 0xC2);
  }
  writer->gap = gap;
  writer->plain->count = (size_t)(to - writer->plain->at);
  return at;
}

void plain_write(PlainWriter *writer, Text text) {
  enum { PIECE = 1 << 14 }; // so that a long text can be interrupted
  for (size_t at = 0; at < text.size;) {
    const size_t size = smaller(text.size - at, PIECE);
    if (!host_spend(writer->host, size))
      return;
    at = write_plain_piece(writer, text, at, at + size);
  }
}

void plain_write_code_point(PlainWriter *writer, uint32_t code) {
  const bool is_character = code < 0xD800 || (code > 0xDFFF && code < NO_CODE_POINT);
  uint8_t bytes[4];
  const size_t size = write_symbol(symbol_of(is_character ? code : 0xFFFD), bytes);
  plain_write(writer, (Text){bytes, size});
}
