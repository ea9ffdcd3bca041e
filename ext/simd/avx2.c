// The avx2 kernel: 32 lanes.
#include "simd/kernel.h"

#ifdef ZFUNC_X86_64
#include "simd/kept_lanes.h"
#include "simd/x86_features.h"

#include <immintrin.h>

#define VEC_SIZE 32
#define VEC_TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define PACK_TARGET VEC_TARGET

typedef __m256i Vec;
typedef __m256i Lanes;

static ALWAYS_INLINE VEC_TARGET Vec vec_load(const uint8_t *bytes) {
  return _mm256_loadu_si256((const void *)bytes);
}

static ALWAYS_INLINE VEC_TARGET void vec_store(uint8_t *bytes, Vec v) {
  _mm256_storeu_si256((void *)bytes, v);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_splat(uint8_t byte) {
  Vec v = _mm256_set1_epi8((char)byte);
  // GCC 12 would build a constant anew on each turn of a loop, with three instructions.
  if (__builtin_constant_p(byte) && byte != 0 && byte != 0xFF)
    __asm__("" : "+x"(v));
  return v;
}

static ALWAYS_INLINE VEC_TARGET Vec vec_and(Vec a, Vec b) {
  return _mm256_and_si256(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_or(Vec a, Vec b) {
  return _mm256_or_si256(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_xor(Vec a, Vec b) {
  return _mm256_xor_si256(a, b);
}

static ALWAYS_INLINE VEC_TARGET Lanes vec_equal(Vec a, Vec b) {
  return _mm256_cmpeq_epi8(a, b);
}

static ALWAYS_INLINE VEC_TARGET Lanes vec_greater(Vec a, Vec b) {
  return _mm256_cmpgt_epi8(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_select(Lanes lanes, Vec a, Vec b) {
  return _mm256_blendv_epi8(b, a, lanes);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_tally(Vec v, Lanes lanes) {
  return _mm256_sub_epi8(v, lanes);
}

static ALWAYS_INLINE VEC_TARGET uint64_t vec_high_bits(Vec v) {
  return (uint32_t)_mm256_movemask_epi8(v);
}

static ALWAYS_INLINE VEC_TARGET uint64_t lanes_bits(Lanes lanes) {
  return vec_high_bits(lanes);
}

// The same 16 bytes in each half.
static ALWAYS_INLINE VEC_TARGET Vec load_twice(const void *bytes) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes));
}

static ALWAYS_INLINE VEC_TARGET Vec vec_lookup(const uint8_t table[64], Vec v) {
  // A shuffle indexes 16 bytes. Bits 4 and 5, moved to the top, choose among four of them.
  const Vec index = vec_and(v, vec_splat(15));
  const Lanes odd = _mm256_slli_epi16(v, 3);
  Vec quarter[4];
  UNROLL for (size_t i = 0; i < 4; i++) {
    quarter[i] = _mm256_shuffle_epi8(load_twice(table + 16 * i), index);
  }
  return vec_select(_mm256_slli_epi16(v, 2), vec_select(odd, quarter[3], quarter[2]),
                    vec_select(odd, quarter[1], quarter[0]));
}

static ALWAYS_INLINE VEC_TARGET void vec_store_kept(uint8_t *bytes, Vec v, uint64_t kept) {
  const __m128i low = _mm256_castsi256_si128(v);
  const __m128i high = _mm256_extracti128_si256(v, 1);
  const __m128i eighths[4] = {low, _mm_srli_si128(low, 8), high, _mm_srli_si128(high, 8)};
  UNROLL for (unsigned i = 0; i < 4; i++) {
    const __m128i order = _mm_loadl_epi64((const void *)&KEPT_LANES[(kept >> (8 * i)) & 0xFF]);
    uint8_t *place = bytes + count_bits(kept & low_bits((size_t)8 * i));
    _mm_storel_epi64((void *)place, _mm_shuffle_epi8(eighths[i], order));
  }
}

static ALWAYS_INLINE VEC_TARGET Vec vec_drop(Vec v, size_t count) {
  // A shuffle stays within its half, and gives 0 for -1.
  static const int8_t order[64] = {-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                   0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
                                   -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
                                   -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
  const Vec high = _mm256_permute2x128_si256(v, v, 0x81);
  return vec_or(_mm256_shuffle_epi8(v, load_twice(order + 16 + count)),
                _mm256_shuffle_epi8(high, load_twice(order + count)));
}

static ALWAYS_INLINE VEC_TARGET Vec vec_load_words(const uint64_t *words) {
  return _mm256_loadu_si256((const void *)words);
}

static ALWAYS_INLINE VEC_TARGET void vec_store_words(uint64_t *words, Vec v) {
  _mm256_storeu_si256((void *)words, v);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_splat_words(uint64_t word) {
  return _mm256_set1_epi64x((long long)word);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_shift_words(Vec v, unsigned count) {
  return _mm256_srli_epi64(v, (int)count);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_add_words(Vec a, Vec b) {
  return _mm256_add_epi64(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_slide_words(Vec v, uint64_t last) {
  return _mm256_blend_epi32(_mm256_permute4x64_epi64(v, 0x39), vec_splat_words(last), 0xC0);
}

#include "simd/padded.h"
#include "simd/scans.h"

size_t avx2_pack(const PackRules *rules, const uint8_t *text, size_t size, size_t from,
                 Packed *packed) {
  return kernel_pack(rules, text, size, from, packed);
}
#endif

const Kernel *avx2_kernel(void) {
#ifdef ZFUNC_X86_64
  static const Kernel kernel = KERNEL_WITH("avx2", avx2_pack);
  if (x86_level() >= X86_AVX2)
    return &kernel;
#endif
  return NULL;
}
