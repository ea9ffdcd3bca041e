// Exact and substitution scans. Each lane is one start, and each probe one unaligned load that
// brings the same pattern position of all those starts into their lanes.
#include "simd/hits.h"

// The constants that each copy of the scan is compiled for.
typedef struct {
  unsigned count;
  bool exact;
  bool caseless;
  unsigned vectors; // 1 or 2; a pair shares the cost of fetching each probe
  bool partial;     // fewer starts than lanes
} ProbeShape;

// What probe i sees from each start.
static ALWAYS_INLINE VEC_TARGET Vec probe_load(const Probes *probes, ProbeShape shape, unsigned i,
                                               const uint8_t *text, size_t lanes) {
  const uint8_t *bytes = text + probes->offset[i];
  const Vec seen = shape.partial ? vec_load_some(bytes, lanes) : vec_load(bytes);
  return shape.caseless ? vec_or(seen, vec_splat(probes->case_bit[i])) : seen;
}

// Sets passed[v] to the passing starts among those from text[v] on.
static ALWAYS_INLINE VEC_TARGET void probe_step(const Probes *probes, ProbeShape shape,
                                                const uint8_t *const text[2], size_t lanes,
                                                uint64_t passed[2]) {
  const Vec zero = vec_splat(0);
  Vec sum[2] = {zero, zero};
  if (shape.exact) {
    UNROLL for (unsigned i = 0; i < shape.count; i++) {
      const Vec byte = vec_splat(probes->byte[i]);
      UNROLL for (unsigned v = 0; v < shape.vectors; v++) {
        const Vec seen = probe_load(probes, shape, i, text[v], lanes);
        sum[v] = vec_or(sum[v], vec_xor(seen, byte));
      }
    }
  } else {
    for (unsigned i = 0; i < shape.count; i++) {
      const Vec byte = vec_splat(probes->byte[i]);
      UNROLL for (unsigned v = 0; v < shape.vectors; v++) {
        const Vec seen = probe_load(probes, shape, i, text[v], lanes);
        sum[v] = vec_tally(sum[v], vec_equal(seen, byte));
      }
    }
  }
  const Vec too_few = vec_splat((uint8_t)(shape.count - probes->misses - 1));
  UNROLL for (unsigned v = 0; v < shape.vectors; v++) {
    passed[v] = lanes_bits(shape.exact ? vec_equal(sum[v], zero) : vec_greater(sum[v], too_few));
  }
}

// The last step, over fewer than two vectors of starts. Steps back rather than read past the end.
static ALWAYS_INLINE VEC_TARGET void probe_rest(const Probes *probes, ProbeShape shape,
                                                const uint8_t *text, size_t from, size_t to,
                                                uint64_t passed[2]) {
  const size_t rest = to - from;
  if (rest > VEC_SIZE) {
    probe_step(probes, shape, (const uint8_t *[2]){text + from, text + to - VEC_SIZE}, 0, passed);
    passed[1] >>= 2 * (size_t)VEC_SIZE - rest;
    return;
  }
  shape.vectors = 1;
  passed[1] = 0;
  if (to >= VEC_SIZE) {
    probe_step(probes, shape, (const uint8_t *[2]){text + to - VEC_SIZE}, 0, passed);
    passed[0] >>= VEC_SIZE - rest;
    return;
  }
  uint8_t pad[2 * VEC_SIZE + HEAD_MAX];
  const uint8_t *readable = vec_readable(text + from, rest + probes->span - 1, pad);
  shape.partial = true;
  probe_step(probes, shape, (const uint8_t *[2]){readable}, rest, passed);
  passed[0] &= low_bits(rest);
}

// Does the work of find_probes if `listing`, and that of count_probes if not.
static ALWAYS_INLINE VEC_TARGET size_t probe_scan(const Probes *probes, ProbeShape shape,
                                                  const uint8_t *text, size_t from, size_t to,
                                                  bool listing, Hits *hits) {
  const size_t step = 2 * (size_t)VEC_SIZE;
  shape.vectors = 2;
  uint64_t passed[2] = {0, 0};
  size_t total = 0;
  for (; to - from >= step; from += step) {
    probe_step(probes, shape, (const uint8_t *[2]){text + from, text + from + VEC_SIZE}, 0, passed);
    if (listing && (passed[0] | passed[1])) {
      hits_add(hits, from, passed[0]);
      hits_add(hits, from + VEC_SIZE, passed[1]);
      return from + step;
    }
    total += count_bits(passed[0]) + count_bits(passed[1]);
  }
  if (from < to) {
    probe_rest(probes, shape, text, from, to, passed);
    if (listing) {
      hits_add(hits, from, passed[0]);
      hits_add(hits, from + VEC_SIZE, passed[1]);
    }
    total += count_bits(passed[0]) + count_bits(passed[1]);
  }
  return listing ? to : total;
}

// Up to eight exact probes stay in registers when their number is a constant.
static ALWAYS_INLINE VEC_TARGET size_t probe_dispatch(const Probes *probes, bool caseless,
                                                      const uint8_t *text, size_t from, size_t to,
                                                      bool listing, Hits *hits) {
#define EXACT_PROBES(number)                                                                       \
  case number:                                                                                     \
    return probe_scan(probes,                                                                      \
                      (ProbeShape){.count = (number), .exact = true, .caseless = caseless}, text,  \
                      from, to, listing, hits)
  switch (probes->misses ? 0 : probes->count) {
    EXACT_PROBES(1);
    EXACT_PROBES(2);
    EXACT_PROBES(3);
    EXACT_PROBES(4);
    EXACT_PROBES(5);
    EXACT_PROBES(6);
    EXACT_PROBES(7);
    EXACT_PROBES(8);
  default:
    return probe_scan(probes, (ProbeShape){.count = probes->count, .caseless = caseless}, text,
                      from, to, listing, hits);
  }
}

static VEC_TARGET size_t kernel_find_probes(const Probes *probes, const uint8_t *text, size_t from,
                                            size_t to, Hits *hits) {
  hits->count = 0;
  return probes->caseless ? probe_dispatch(probes, true, text, from, to, true, hits)
                          : probe_dispatch(probes, false, text, from, to, true, hits);
}

static VEC_TARGET size_t kernel_count_probes(const Probes *probes, const uint8_t *text, size_t from,
                                             size_t to) {
  return probes->caseless ? probe_dispatch(probes, true, text, from, to, false, NULL)
                          : probe_dispatch(probes, false, text, from, to, false, NULL);
}
