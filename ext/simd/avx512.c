// The avx512 kernel: 64 lanes, and masked loads that never touch the bytes they leave out.
#include "simd/kernel.h"

#ifdef ZFUNC_X86_64
#include "simd/x86_features.h"

#include <immintrin.h>

#define VEC_SIZE 64
#define VEC_TARGET __attribute__((target("avx512f,avx512bw,bmi,bmi2,popcnt")))
#define PACK_TARGET                                                                                \
  __attribute__((target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi,bmi2,popcnt")))

typedef __m512i Vec;
typedef __mmask64 Lanes;

static ALWAYS_INLINE VEC_TARGET Vec vec_load(const uint8_t *bytes) {
  return _mm512_loadu_si512(bytes);
}

static ALWAYS_INLINE VEC_TARGET void vec_store(uint8_t *bytes, Vec v) {
  _mm512_storeu_si512(bytes, v);
}

static ALWAYS_INLINE const uint8_t *vec_readable(const uint8_t *bytes, size_t size, void *pad) {
  (void)size;
  (void)pad;
  return bytes;
}

static ALWAYS_INLINE VEC_TARGET Vec vec_load_some(const uint8_t *bytes, size_t size) {
  return _mm512_maskz_loadu_epi8(_bzhi_u64(UINT64_MAX, (unsigned)smaller(size, 64)), bytes);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_load_from(const uint8_t *text, size_t size, size_t at) {
  const size_t skipped = smaller(at, size);
  return vec_load_some(text + skipped, size - skipped);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_splat(uint8_t byte) {
  return _mm512_set1_epi8((char)byte);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_and(Vec a, Vec b) {
  return _mm512_and_epi64(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_or(Vec a, Vec b) {
  return _mm512_or_epi64(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_xor(Vec a, Vec b) {
  return _mm512_xor_epi64(a, b);
}

#define VEC_HAS_AND_OR
static ALWAYS_INLINE VEC_TARGET Vec vec_and_or(Vec a, Vec b, Vec c) {
  return _mm512_ternarylogic_epi64(c, a, b, 0xF8);
}

static ALWAYS_INLINE VEC_TARGET Lanes vec_equal(Vec a, Vec b) {
  return _mm512_cmpeq_epi8_mask(a, b);
}

static ALWAYS_INLINE VEC_TARGET Lanes vec_greater(Vec a, Vec b) {
  return _mm512_cmpgt_epi8_mask(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_select(Lanes lanes, Vec a, Vec b) {
  return _mm512_mask_blend_epi8(lanes, b, a);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_tally(Vec v, Lanes lanes) {
  // In a loop, GCC would surround _mm512_mask_add_epi8 with two moves.
  __asm__("vpaddb %2, %0, %0%{%1%}" : "+v"(v) : "Yk"(lanes), "v"(vec_splat(1)));
  return v;
}

static ALWAYS_INLINE uint64_t lanes_bits(Lanes lanes) {
  return lanes;
}

static ALWAYS_INLINE VEC_TARGET uint64_t vec_high_bits(Vec v) {
  return _mm512_movepi8_mask(v);
}

static ALWAYS_INLINE PACK_TARGET Vec vec_lookup(const uint8_t table[64], Vec v) {
  return _mm512_permutexvar_epi8(v, vec_load(table));
}

static ALWAYS_INLINE PACK_TARGET void vec_store_kept(uint8_t *bytes, Vec v, uint64_t kept) {
  vec_store(bytes, _mm512_maskz_compress_epi8(kept, v));
}

static ALWAYS_INLINE VEC_TARGET Vec vec_load_words(const uint64_t *words) {
  return _mm512_loadu_si512(words);
}

static ALWAYS_INLINE VEC_TARGET void vec_store_words(uint64_t *words, Vec v) {
  _mm512_storeu_si512(words, v);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_splat_words(uint64_t word) {
  return _mm512_set1_epi64((long long)word);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_shift_words(Vec v, unsigned count) {
  return _mm512_srli_epi64(v, count);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_add_words(Vec a, Vec b) {
  return _mm512_add_epi64(a, b);
}

static ALWAYS_INLINE VEC_TARGET Vec vec_slide_words(Vec v, uint64_t last) {
  return _mm512_alignr_epi64(vec_splat_words(last), v, 1);
}

#include "simd/scans.h"

// The first processors with AVX-512 cannot look up or pack single bytes.
const Kernel *avx512_kernel_without_vbmi2(void) {
  static const Kernel kernel = KERNEL_WITH("avx512", avx2_pack);
  return x86_level() >= X86_AVX512 ? &kernel : NULL;
}
#endif

const Kernel *avx512_kernel(void) {
#ifdef ZFUNC_X86_64
  static const Kernel kernel = KERNEL_WITH("avx512", kernel_pack);
  return x86_level() == X86_AVX512_VBMI2 ? &kernel : avx512_kernel_without_vbmi2();
#else
  return NULL;
#endif
}
