// The simd128 kernel: 16 lanes, in WebAssembly. An engine without it refuses the whole module.
#include "simd/kernel.h"

#ifdef __wasm_simd128__
#include "simd/kept_lanes.h"

#include <wasm_simd128.h>

#define VEC_SIZE 16
#define VEC_TARGET
#define PACK_TARGET

typedef v128_t Vec;
typedef v128_t Lanes;

static ALWAYS_INLINE Vec vec_load(const uint8_t *bytes) {
  return wasm_v128_load(bytes);
}

static ALWAYS_INLINE void vec_store(uint8_t *bytes, Vec v) {
  wasm_v128_store(bytes, v);
}

static ALWAYS_INLINE Vec vec_splat(uint8_t byte) {
  return wasm_u8x16_splat(byte);
}

static ALWAYS_INLINE Vec vec_and(Vec a, Vec b) {
  return wasm_v128_and(a, b);
}

static ALWAYS_INLINE Vec vec_or(Vec a, Vec b) {
  return wasm_v128_or(a, b);
}

static ALWAYS_INLINE Vec vec_xor(Vec a, Vec b) {
  return wasm_v128_xor(a, b);
}

static ALWAYS_INLINE Lanes vec_equal(Vec a, Vec b) {
  return wasm_i8x16_eq(a, b);
}

static ALWAYS_INLINE Lanes vec_greater(Vec a, Vec b) {
  return wasm_i8x16_gt(a, b);
}

static ALWAYS_INLINE Vec vec_select(Lanes lanes, Vec a, Vec b) {
  return wasm_v128_bitselect(a, b, lanes);
}

static ALWAYS_INLINE Vec vec_tally(Vec v, Lanes lanes) {
  return wasm_i8x16_sub(v, lanes);
}

static ALWAYS_INLINE uint64_t vec_high_bits(Vec v) {
  return (uint32_t)wasm_i8x16_bitmask(v);
}

static ALWAYS_INLINE uint64_t lanes_bits(Lanes lanes) {
  return vec_high_bits(lanes);
}

static ALWAYS_INLINE Vec vec_lookup(const uint8_t table[64], Vec v) {
  // A swizzle gives 0 for an index beyond 15, so each lane is found in just one quarter.
  const Vec index = vec_and(v, vec_splat(63));
  Vec found = vec_splat(0);
  UNROLL for (uint8_t at = 0; at < 64; at += VEC_SIZE) {
    found = vec_or(found, wasm_i8x16_swizzle(vec_load(table + at), vec_xor(index, vec_splat(at))));
  }
  return found;
}

static ALWAYS_INLINE void vec_store_kept(uint8_t *bytes, Vec v, uint64_t kept) {
  const uint64_t high_order = KEPT_LANES[kept >> 8] | 0x0808080808080808U;
  const Vec packed = wasm_i8x16_swizzle(v, wasm_u64x2_make(KEPT_LANES[kept & 0xFF], high_order));
  wasm_v128_store64_lane(bytes, packed, 0);
  wasm_v128_store64_lane(bytes + count_bits(kept & 0xFF), packed, 1);
}

static ALWAYS_INLINE Vec vec_drop(Vec v, size_t count) {
  const Vec lanes = wasm_u64x2_make(0x0706050403020100U, 0x0F0E0D0C0B0A0908U);
  return wasm_i8x16_swizzle(v, wasm_i8x16_add(lanes, vec_splat((uint8_t)count)));
}

static ALWAYS_INLINE Vec vec_load_words(const uint64_t *words) {
  return wasm_v128_load(words);
}

static ALWAYS_INLINE void vec_store_words(uint64_t *words, Vec v) {
  wasm_v128_store(words, v);
}

static ALWAYS_INLINE Vec vec_splat_words(uint64_t word) {
  return wasm_u64x2_splat(word);
}

static ALWAYS_INLINE Vec vec_shift_words(Vec v, unsigned count) {
  return wasm_u64x2_shr(v, count);
}

static ALWAYS_INLINE Vec vec_add_words(Vec a, Vec b) {
  return wasm_i64x2_add(a, b);
}

static ALWAYS_INLINE Vec vec_slide_words(Vec v, uint64_t last) {
  // Written as a shuffle, this gave wrong answers with clang 14 and Node 20.
  return wasm_u64x2_make(wasm_u64x2_extract_lane(v, 1), last);
}

#include "simd/padded.h"
#include "simd/scans.h"
#endif

const Kernel *simd128_kernel(void) {
#ifdef __wasm_simd128__
  static const Kernel kernel = KERNEL_WITH("simd128", kernel_pack);
  return &kernel;
#else
  return NULL;
#endif
}
