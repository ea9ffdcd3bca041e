// The vector algorithms. A kernel's file defines the vector type below and then includes this
// file, so none of the scan_*.h files has an include guard.
//
//   VEC_SIZE, VEC_TARGET     bytes in a Vec; the attribute that enables the instructions
//   PACK_TARGET            the same, for the functions that use vec_lookup or vec_store_kept
//   Vec, Lanes               a vector of bytes; the outcome of a comparison in each of its lanes
//   vec_load, vec_store      unaligned, whole
//   vec_readable(p, n, pad)  a pointer to the same n bytes that vec_load_some may use: p, or a
//                            copy in `pad`, which has room for n + VEC_SIZE
//   vec_load_some(p, n)      the first n lanes, from a p that is vec_readable or has a whole Vec.
//                            The others are 0 if vec_readable's bytes end there.
//   vec_load_from(p, n, i)   the bytes from the i'th on and NULs past the n'th, from such a p
//   vec_splat, vec_and, vec_or, vec_xor
//   vec_and_or(a, b, c)      (a & b) | c; only with VEC_HAS_AND_OR, where it is one instruction
//   vec_equal, vec_greater   comparisons; bytes are signed
//   vec_select(l, a, b)      a in the lanes of l, b in the others
//   vec_tally(v, l)          v plus 1 in the lanes of l
//   lanes_bits, vec_high_bits  a bit for each lane, the first lowest
//   vec_lookup(table, v)     table[v & 63] in each lane
//   vec_store_kept(p, v, m)  the lanes named in m, packed; may write all VEC_SIZE bytes
//   vec_load_words, vec_store_words, vec_splat_words   the Vec as 64-bit words
//   vec_shift_words(v, n)    each word >> n
//   vec_add_words
//   vec_slide_words(v, w)    the words from the second on, and then w

#define VEC_WORDS (VEC_SIZE / 8)

static ALWAYS_INLINE VEC_TARGET Vec vec_not(Vec v) {
  return vec_xor(v, vec_splat(0xFF));
}

#ifndef VEC_HAS_AND_OR
static ALWAYS_INLINE VEC_TARGET Vec vec_and_or(Vec a, Vec b, Vec c) {
  return vec_or(vec_and(a, b), c);
}
#endif

// Each group builds on those above it.
#include "simd/scan_apart.h"
#include "simd/scan_automaton.h"
#include "simd/scan_probes.h"
#include "simd/scan_text.h"

#include "simd/scan_head.h"
#include "simd/scan_split.h"
#include "simd/scan_table.h"

#include "simd/scan_fold.h"
#include "simd/scan_fragments.h"
#include "simd/scan_short.h"

#include "simd/scan_pack.h"

#define KERNEL_WITH(kernel_name, pack_function)                                                    \
  {                                                                                                \
    .name = (kernel_name), .lanes = VEC_SIZE, .find_probes = kernel_find_probes,                   \
    .count_probes = kernel_count_probes, .count_apart = kernel_count_apart,                        \
    .scan_short = kernel_scan_short, .most_agreeing = kernel_most_agreeing,                        \
    .find_fragment = kernel_find_fragment, .find_word = kernel_find_word,                          \
    .fill_strip = kernel_fill_strip, .pack = (pack_function), .lower_ascii = kernel_lower_ascii,   \
    .is_ascii = kernel_is_ascii, .has_leads = kernel_has_leads, .count_leads = kernel_count_leads  \
  }
