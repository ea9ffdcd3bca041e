// Short loads for instruction sets that cannot mask a load: copy the bytes, then load in full.
// Included by a kernel's file after its vec_load.

static ALWAYS_INLINE VEC_TARGET const uint8_t *vec_readable(const uint8_t *bytes, size_t size,
                                                            uint8_t *pad) {
  memcpy(pad, bytes, size);
  memset(pad + size, 0, VEC_SIZE);
  return pad;
}

static ALWAYS_INLINE VEC_TARGET Vec vec_load_some(const uint8_t *bytes, size_t size) {
  (void)size;
  return vec_load(bytes);
}
