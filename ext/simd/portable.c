// The portable kernel: eight lanes in a 64-bit integer, in plain C.
#include "simd/kernel.h"

#define VEC_SIZE 8
#define VEC_TARGET
#define PACK_TARGET
#define EACH_LANE(byte) (0x0101010101010101U * (byte))

typedef uint64_t Vec;
typedef uint64_t Lanes; // 80 in the lanes that hold, 00 in the others

static ALWAYS_INLINE Vec vec_load(const uint8_t *bytes) {
  return load_word(bytes);
}

static ALWAYS_INLINE void vec_store(uint8_t *bytes, Vec v) {
  UNROLL for (unsigned i = 0; i < VEC_SIZE; i++) {
    bytes[i] = (uint8_t)(v >> (8 * i));
  }
}

static ALWAYS_INLINE Vec vec_splat(uint8_t byte) {
  return EACH_LANE(byte);
}

static ALWAYS_INLINE Vec vec_and(Vec a, Vec b) {
  return a & b;
}

static ALWAYS_INLINE Vec vec_or(Vec a, Vec b) {
  return a | b;
}

static ALWAYS_INLINE Vec vec_xor(Vec a, Vec b) {
  return a ^ b;
}

static ALWAYS_INLINE Lanes vec_equal(Vec a, Vec b) {
  // Adding 7F carries into the top bit if any of the seven below it differs.
  const Vec differs = a ^ b;
  return ~(((differs & EACH_LANE(0x7F)) + EACH_LANE(0x7F)) | differs) & EACH_LANE(0x80);
}

static ALWAYS_INLINE Lanes vec_greater(Vec a, Vec b) {
  // Only b is negative, or the signs agree and subtracting a's low bits from b's borrows.
  const Vec borrows = ~((b | EACH_LANE(0x80)) - (a & EACH_LANE(0x7F)));
  return ((~a & b) | (~(a ^ b) & borrows)) & EACH_LANE(0x80);
}

static ALWAYS_INLINE Vec vec_select(Lanes lanes, Vec a, Vec b) {
  return b ^ ((a ^ b) & ((lanes >> 7) * 0xFF));
}

static ALWAYS_INLINE Vec vec_tally(Vec v, Lanes lanes) {
  return v + (lanes >> 7);
}

static ALWAYS_INLINE uint64_t lanes_bits(Lanes lanes) {
  // The product has lane i's top bit at 56 + i.
  return (lanes * 0x0002040810204081U) >> 56;
}

static ALWAYS_INLINE uint64_t vec_high_bits(Vec v) {
  return lanes_bits(v & EACH_LANE(0x80));
}

static ALWAYS_INLINE Vec vec_lookup(const uint8_t table[64], Vec v) {
  Vec found = 0;
  UNROLL for (unsigned shift = 0; shift < 64; shift += 8) {
    found |= (Vec)table[(v >> shift) & 63] << shift;
  }
  return found;
}

static ALWAYS_INLINE void vec_store_kept(uint8_t *bytes, Vec v, uint64_t kept) {
  UNROLL for (unsigned i = 0; i < VEC_SIZE; i++) {
    *bytes = (uint8_t)(v >> (8 * i));
    bytes += (kept >> i) & 1;
  }
}

static ALWAYS_INLINE Vec vec_drop(Vec v, size_t count) {
  return count < VEC_SIZE ? v >> (8 * count) : 0;
}

static ALWAYS_INLINE Vec vec_load_words(const uint64_t *words) {
  return words[0];
}

static ALWAYS_INLINE void vec_store_words(uint64_t *words, Vec v) {
  words[0] = v;
}

static ALWAYS_INLINE Vec vec_splat_words(uint64_t word) {
  return word;
}

static ALWAYS_INLINE Vec vec_shift_words(Vec v, unsigned count) {
  return v >> count;
}

static ALWAYS_INLINE Vec vec_add_words(Vec a, Vec b) {
  return a + b;
}

static ALWAYS_INLINE Vec vec_slide_words(Vec v, uint64_t last) {
  (void)v;
  return last;
}

#include "simd/padded.h"
#include "simd/scans.h"

const Kernel *portable_kernel(void) {
  static const Kernel kernel = KERNEL_WITH("portable", kernel_pack);
  return &kernel;
}
