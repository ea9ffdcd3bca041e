// A byte string that grows.
#ifndef ZFUNC_TESTS_BYTES_H
#define ZFUNC_TESTS_BYTES_H

#include "support/check.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  uint8_t *data; // followed by a NUL
  size_t size;
  size_t capacity;
} Bytes;

static inline void bytes_add(Bytes *bytes, const void *data, size_t size) {
  if (bytes->size + size >= bytes->capacity) {
    bytes->capacity = 2 * (bytes->size + size) + 16;
    uint8_t *grown = realloc(bytes->data, bytes->capacity);
    if (!grown)
      abort();
    bytes->data = grown;
  }
  if (data)
    memcpy(bytes->data + bytes->size, data, size);
  bytes->size += size;
  bytes->data[bytes->size] = 0;
}

static inline void bytes_add_string(Bytes *bytes, const char *string) {
  bytes_add(bytes, string, strlen(string));
}

static inline Bytes bytes_of(const void *data, size_t size) {
  Bytes bytes = {NULL, 0, 0};
  bytes_add(&bytes, data, size);
  return bytes;
}

static inline bool bytes_equal(Bytes a, Bytes b) {
  return a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}

static inline void bytes_add_code_point(Bytes *bytes, uint32_t code) {
  static const uint8_t LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
  unsigned following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  uint8_t byte = (uint8_t)(LEADS[following] | code >> (6 * following));
  bytes_add(bytes, &byte, 1);
  while (following--) {
    byte = 0x80 | ((code >> (6 * following)) & 0x3F);
    bytes_add(bytes, &byte, 1);
  }
}

#endif
