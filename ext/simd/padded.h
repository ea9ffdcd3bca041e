// Short loads for instruction sets that cannot mask a load: copy the bytes, then load in full.
// Included by a kernel's file after its vec_load, and its vec_drop(v, n): the lanes from the n'th
// on and then NULs, for n up to VEC_SIZE.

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

// Steps back at the text's end, as a load would have to wait for a copy.
static ALWAYS_INLINE VEC_TARGET Vec vec_load_from(const uint8_t *text, size_t size, size_t at) {
  if (at + VEC_SIZE <= size)
    return vec_load(text + at);
  const size_t last = larger(size, VEC_SIZE) - VEC_SIZE;
  return vec_drop(vec_load(text + last), smaller(at - last, VEC_SIZE));
}
