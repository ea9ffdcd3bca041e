// Calls the readers directly, because SQLite would put a NUL after the source.
#include "fuzz/plain.h"

#include <sqlite3.h>
#include <stdlib.h>

ByteList plain_text_of(Markup kind, Text source) {
  static sqlite3 *db;
  require(db || sqlite3_open(":memory:", &db) == SQLITE_OK, "a connection");
  Host host = {.connection = db};
  ByteList plain = {0};
  require(append_plain_text(&host, kind, source, &plain), "any input to be accepted");
  require(plain.count <= 2 * source.size, "a result of bounded size");
  return plain;
}

void require_tidy(Text plain) {
  bool after_gap = true;
  for (size_t i = 0; i < plain.size; i++) {
    const uint8_t byte = plain.bytes[i];
    const bool is_gap = byte == ' ' || byte == '\n';
    require(is_gap ? !after_gap : byte != 0 && (byte < '\t' || byte > '\r'), "single gaps");
    after_gap = is_gap;
  }
  require(!after_gap || plain.size == 0, "no gap at the end");
}

void require_plain_text(Markup kind, const char *before, Text source, const char *after,
                        Text expected) {
  const Text parts[] = {text_of(before), source, text_of(after)};
  uint8_t *whole = allocate(parts[0].size + source.size + parts[2].size, 1);
  size_t size = 0;
  for (size_t i = 0; i < COUNT_OF(parts); size += parts[i++].size)
    memcpy(whole + size, parts[i].bytes, parts[i].size);
  const ByteList plain = plain_text_of(kind, (Text){whole, size});
  require(texts_equal(bytes_text(&plain), expected), "the same text within other markup");
  host_free(plain.at);
  free(whole);
}
