// The neon kernel: 16 lanes. Every 64-bit ARM processor has it.
#include "simd/kernel.h"

#ifdef ZFUNC_ARM64
#include "simd/kept_lanes.h"

#include <arm_neon.h>

#define VEC_SIZE 16
#define VEC_TARGET
#define PACK_TARGET

typedef uint8x16_t Vec;
typedef uint8x16_t Lanes;

static ALWAYS_INLINE Vec vec_load(const uint8_t *bytes) {
  return vld1q_u8(bytes);
}

static ALWAYS_INLINE void vec_store(uint8_t *bytes, Vec v) {
  vst1q_u8(bytes, v);
}

static ALWAYS_INLINE Vec vec_splat(uint8_t byte) {
  return vdupq_n_u8(byte);
}

static ALWAYS_INLINE Vec vec_and(Vec a, Vec b) {
  return vandq_u8(a, b);
}

static ALWAYS_INLINE Vec vec_or(Vec a, Vec b) {
  return vorrq_u8(a, b);
}

static ALWAYS_INLINE Vec vec_xor(Vec a, Vec b) {
  return veorq_u8(a, b);
}

static ALWAYS_INLINE Lanes vec_equal(Vec a, Vec b) {
  return vceqq_u8(a, b);
}

static ALWAYS_INLINE Lanes vec_greater(Vec a, Vec b) {
  return vcgtq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b));
}

static ALWAYS_INLINE Vec vec_select(Lanes lanes, Vec a, Vec b) {
  return vbslq_u8(lanes, a, b);
}

static ALWAYS_INLINE Vec vec_tally(Vec v, Lanes lanes) {
  return vsubq_u8(v, lanes);
}

static ALWAYS_INLINE uint64_t lanes_bits(Lanes lanes) {
  // Give each lane its bit's value, and add up each half in three pairwise steps.
  Vec sums = vandq_u8(lanes, vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201U)));
  sums = vpaddq_u8(sums, sums);
  sums = vpaddq_u8(sums, sums);
  sums = vpaddq_u8(sums, sums);
  return vgetq_lane_u16(vreinterpretq_u16_u8(sums), 0);
}

static ALWAYS_INLINE uint64_t vec_high_bits(Vec v) {
  return lanes_bits(vec_greater(vec_splat(0), v));
}

static ALWAYS_INLINE Vec vec_lookup(const uint8_t table[64], Vec v) {
  return vqtbl4q_u8(vld1q_u8_x4(table), vec_and(v, vec_splat(63)));
}

static ALWAYS_INLINE void vec_store_kept(uint8_t *bytes, Vec v, uint64_t kept) {
  vst1_u8(bytes, vtbl1_u8(vget_low_u8(v), vcreate_u8(KEPT_LANES[kept & 0xFF])));
  vst1_u8(bytes + count_bits(kept & 0xFF),
          vtbl1_u8(vget_high_u8(v), vcreate_u8(KEPT_LANES[kept >> 8])));
}

static ALWAYS_INLINE Vec vec_drop(Vec v, size_t count) {
  const Vec lanes = vcombine_u8(vcreate_u8(0x0706050403020100U), vcreate_u8(0x0F0E0D0C0B0A0908U));
  return vqtbl1q_u8(v, vaddq_u8(lanes, vec_splat((uint8_t)count)));
}

static ALWAYS_INLINE Vec vec_load_words(const uint64_t *words) {
  return vreinterpretq_u8_u64(vld1q_u64(words));
}

static ALWAYS_INLINE void vec_store_words(uint64_t *words, Vec v) {
  vst1q_u64(words, vreinterpretq_u64_u8(v));
}

static ALWAYS_INLINE Vec vec_splat_words(uint64_t word) {
  return vreinterpretq_u8_u64(vdupq_n_u64(word));
}

static ALWAYS_INLINE Vec vec_shift_words(Vec v, unsigned count) {
  return vreinterpretq_u8_u64(vshlq_u64(vreinterpretq_u64_u8(v), vdupq_n_s64(-(int64_t)count)));
}

static ALWAYS_INLINE Vec vec_add_words(Vec a, Vec b) {
  return vreinterpretq_u8_u64(vaddq_u64(vreinterpretq_u64_u8(a), vreinterpretq_u64_u8(b)));
}

static ALWAYS_INLINE Vec vec_slide_words(Vec v, uint64_t last) {
  return vcombine_u8(vget_high_u8(v), vcreate_u8(last));
}

#include "simd/padded.h"
#include "simd/scans.h"
#endif

const Kernel *neon_kernel(void) {
#ifdef ZFUNC_ARM64
  static const Kernel kernel = KERNEL_WITH("neon", kernel_pack);
  return &kernel;
#else
  return NULL;
#endif
}
