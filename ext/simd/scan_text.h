// Questions about a stretch of UTF-8 as a whole.

// A bit for each byte in 80-BF.
static ALWAYS_INLINE VEC_TARGET uint64_t continuation_bits(Vec bytes) {
  return lanes_bits(vec_greater(vec_splat(0xC0), bytes));
}

// A text shorter than a vector, with NULs after it.
static ALWAYS_INLINE VEC_TARGET Vec load_short_text(const uint8_t *text, size_t size) {
  uint8_t pad[2 * VEC_SIZE];
  return vec_load_some(vec_readable(text, size, pad), size);
}

// Sets the top bit of the bytes of ASCII that lie in a range: one sum reaches it at the range's
// start and the other after its end. Sums are cheaper than comparisons.
static ALWAYS_INLINE VEC_TARGET Vec flag_ascii_between(Vec ascii, uint8_t lowest, uint8_t highest) {
  return vec_xor(vec_add_words(ascii, vec_splat((uint8_t)(0x80 - lowest))),
                 vec_add_words(ascii, vec_splat((uint8_t)(0x7F - highest))));
}

// The same for any bytes, by their low seven bits.
static ALWAYS_INLINE VEC_TARGET Vec flag_between(Vec bytes, uint8_t lowest, uint8_t highest) {
  return flag_ascii_between(vec_and(bytes, vec_splat(0x7F)), lowest, highest);
}

static ALWAYS_INLINE VEC_TARGET Vec to_lower_ascii(Vec bytes) {
  const Vec is_ascii = vec_and(vec_xor(bytes, vec_splat(0x80)), vec_splat(0x80));
  return vec_or(bytes, vec_shift_words(vec_and(flag_between(bytes, 'A', 'Z'), is_ascii), 2));
}

static VEC_TARGET void kernel_lower_ascii(const uint8_t *text, size_t size, uint8_t *lowered) {
  if (size < VEC_SIZE) {
    uint8_t all[VEC_SIZE];
    vec_store(all, to_lower_ascii(load_short_text(text, size)));
    memcpy(lowered, all, size);
    return;
  }
  const Vec last = vec_load(text + size - VEC_SIZE);
  for (size_t at = 0; size - at > VEC_SIZE; at += VEC_SIZE)
    vec_store(lowered + at, to_lower_ascii(vec_load(text + at)));
  vec_store(lowered + size - VEC_SIZE, to_lower_ascii(last));
}

static ALWAYS_INLINE VEC_TARGET bool is_short_text_ascii(const uint8_t *text, size_t size) {
  if (size < VEC_SIZE)
    return !vec_high_bits(load_short_text(text, size));
  const uint8_t *last = text + size - VEC_SIZE;
  Vec seen = vec_load(last);
  for (; text < last; text += VEC_SIZE)
    seen = vec_or(seen, vec_load(text));
  return !vec_high_bits(seen);
}

static VEC_TARGET bool kernel_is_ascii(const uint8_t *text, size_t size) {
  const size_t step = 4 * (size_t)VEC_SIZE;
  if (size <= step)
    return is_short_text_ascii(text, size);
  Vec seen = vec_load(text);
  size_t at = VEC_SIZE - (uintptr_t)text % VEC_SIZE; // an aligned load is one access, not two
  for (; size - at > step; at += step) {
    UNROLL for (size_t v = 0; v < step; v += VEC_SIZE) {
      seen = vec_or(seen, vec_load(text + at + v));
    }
    if (vec_high_bits(seen))
      return false;
  }
  return !vec_high_bits(seen) && is_short_text_ascii(text + size - step, step);
}

// As signed bytes, the first bytes of UTF-8 lie between the continuations and ASCII.
static ALWAYS_INLINE VEC_TARGET uint64_t bits_between(Vec bytes, uint8_t lowest, uint8_t highest) {
  return lanes_bits(vec_greater(bytes, vec_splat((uint8_t)(lowest - 1)))) &
         ~lanes_bits(vec_greater(bytes, vec_splat(highest)));
}

static VEC_TARGET bool kernel_has_leads(const uint8_t *text, size_t size, uint8_t lowest,
                                        uint8_t highest) {
  if (size < VEC_SIZE)
    return bits_between(load_short_text(text, size), lowest, highest) != 0;
  uint64_t found = bits_between(vec_load(text + size - VEC_SIZE), lowest, highest);
  for (size_t at = 0; size - at > VEC_SIZE; at += VEC_SIZE)
    found |= bits_between(vec_load(text + at), lowest, highest);
  return found != 0;
}

static VEC_TARGET size_t kernel_count_leads(const uint8_t *text, size_t size) {
  if (size < VEC_SIZE)
    return size - count_bits(continuation_bits(load_short_text(text, size)));
  size_t continuations = 0;
  size_t at = 0;
  for (; size - at > VEC_SIZE; at += VEC_SIZE)
    continuations += count_bits(continuation_bits(vec_load(text + at)));
  const uint64_t last = continuation_bits(vec_load(text + size - VEC_SIZE));
  return size - continuations - count_bits(last >> (VEC_SIZE - (size - at)));
}
