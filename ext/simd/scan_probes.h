// Exact and substitution scans. Each lane is one start, and each probe one unaligned load that
// brings the same pattern position of all those starts into their lanes.

#define STEP_MAX 4

// The constants that each copy of the scan is compiled for.
typedef struct {
  unsigned count;
  size_t others; // Probes that follow the first; a start need only get through one of them all
  bool counting;
  bool exact;
  bool unrolled; // `count` is a constant
  bool masked;
  unsigned vectors; // in a step; they share the cost of fetching each probe
  bool partial;     // fewer starts than lanes
} ProbeShape;

// What probe i sees from each start.
static ALWAYS_INLINE VEC_TARGET Vec probe_load(const Probes *probes, ProbeShape shape, size_t i,
                                               const uint8_t *text, size_t lanes) {
  const uint8_t *bytes = text + probes->offset[i];
  const Vec seen = shape.partial ? vec_load_some(bytes, lanes) : vec_load(bytes);
  return shape.masked ? vec_or(seen, vec_splat(probes->tried.mask[i])) : seen;
}

// Adds probe i to the sums: of the bits that differ if exact, or else of the bytes that agree.
static ALWAYS_INLINE VEC_TARGET void probe_add(const Probes *probes, ProbeShape shape, size_t i,
                                               const uint8_t *const text[STEP_MAX], size_t lanes,
                                               Vec sum[STEP_MAX]) {
  const Vec byte = vec_splat(probes->tried.byte[i]);
  UNROLL for (unsigned v = 0; v < shape.vectors; v++) {
    const Vec seen = probe_load(probes, shape, i, text[v], lanes);
    sum[v] = shape.exact ? vec_or(sum[v], vec_xor(seen, byte))
                         : vec_tally(sum[v], vec_equal(seen, byte));
  }
}

// Sets through[v] to the starts that get through, among those from text[v] on.
static ALWAYS_INLINE VEC_TARGET void probe_word(const Probes *probes, ProbeShape shape,
                                                const uint8_t *const text[STEP_MAX], size_t lanes,
                                                uint64_t *through) {
  // A tally reaches its top bit when enough bytes have agreed.
  const Vec none = vec_splat(shape.exact ? 0 : (uint8_t)(0x80 - shape.count + probes->misses));
  Vec sum[STEP_MAX] = {none, none, none, none};
  if (shape.unrolled) {
    UNROLL for (size_t i = 0; i < shape.count; i++) {
      probe_add(probes, shape, i, text, lanes, sum);
    }
  } else {
    size_t i = 0;
    do
      probe_add(probes, shape, i, text, lanes, sum);
    while (++i < shape.count);
  }
  UNROLL for (unsigned v = 0; v < shape.vectors; v++) {
    through[v] = shape.exact ? lanes_bits(vec_equal(sum[v], none)) : vec_high_bits(sum[v]);
  }
}

static ALWAYS_INLINE VEC_TARGET void probe_step(const Probes *probes, ProbeShape shape,
                                                const uint8_t *const text[STEP_MAX], size_t lanes,
                                                uint64_t *through) {
  probe_word(probes, shape, text, lanes, through);
  for (size_t i = 1; i <= shape.others; i++) {
    uint64_t more[STEP_MAX];
    probe_word(probes + i, shape, text, lanes, more);
    UNROLL for (unsigned v = 0; v < shape.vectors; v++) {
      through[v] |= more[v];
    }
  }
}

// A step whose last vector has only some starts left, and steps back rather than read past the end.
static ALWAYS_INLINE VEC_TARGET void probe_to_end(const Probes *probes, ProbeShape shape,
                                                  unsigned vectors, const uint8_t *text,
                                                  size_t from, size_t to, uint64_t *through) {
  const uint8_t *starts[STEP_MAX] = {NULL};
  UNROLL for (size_t v = 0; v < vectors; v++) {
    starts[v] = text + (v + 1 < vectors ? from + v * VEC_SIZE : to - VEC_SIZE);
  }
  shape.vectors = vectors;
  probe_step(probes, shape, starts, 0, through);
  through[vectors - 1] >>= from + (size_t)vectors * VEC_SIZE - to;
}

// The last step, over at most two vectors of starts.
static ALWAYS_INLINE VEC_TARGET void probe_rest(const Probes *probes, ProbeShape shape,
                                                const uint8_t *text, size_t from, size_t to,
                                                uint64_t through[2]) {
  const size_t rest = to - from;
  if (rest > VEC_SIZE) {
    probe_to_end(probes, shape, 2, text, from, to, through);
    return;
  }
  through[1] = 0;
  if (to >= VEC_SIZE) {
    probe_to_end(probes, shape, 1, text, from, to, through);
    return;
  }
  shape.vectors = 1;
  enum { PADDED_SPAN_MAX = 512 };
  through[0] = UINT64_MAX; // so few starts of so long a pattern can all go through
  if (probes->span <= PADDED_SPAN_MAX) {
    uint8_t pad[2 * VEC_SIZE + PADDED_SPAN_MAX];
    const uint8_t *readable = vec_readable(text + from, rest + probes->span - 1, pad);
    shape.partial = true;
    probe_step(probes, shape, (const uint8_t *[STEP_MAX]){readable}, rest, through);
  }
  through[0] &= low_bits(rest);
}

// The step at which a scan stopped.
typedef struct {
  size_t from;
  uint64_t words; // a bit for each of `through` that has starts; 0 if the scan did not stop
  uint64_t through[STEP_MAX];
} ProbeStop;

// Adds a step's starts to `total` if counting. Otherwise true if it has any, with `stop` set.
static ALWAYS_INLINE VEC_TARGET bool probe_report(const uint64_t through[STEP_MAX],
                                                  unsigned vectors, size_t from, ProbeShape shape,
                                                  ProbeStop *stop, size_t *total) {
  uint64_t any = 0;
  UNROLL for (unsigned v = 0; v < vectors; v++) {
    any |= through[v];
    *total += count_bits(through[v]);
  }
  if (shape.counting || LIKELY(!any))
    return false;
  stop->from = from;
  stop->words = 0;
  UNROLL for (unsigned v = 0; v < vectors; v++) {
    stop->through[v] = through[v];
    stop->words |= (uint64_t)(through[v] != 0) << v;
  }
  return true;
}

// Goes on from `*from` while a whole step is left. True if it has stopped at one.
static ALWAYS_INLINE VEC_TARGET bool probe_steps(const Probes *probes, ProbeShape shape,
                                                 const uint8_t *text, size_t *from, size_t to,
                                                 ProbeStop *stop, size_t *total) {
  const size_t step = (size_t)shape.vectors * VEC_SIZE;
  while (*from + step <= to) {
    const uint8_t *starts[STEP_MAX] = {NULL};
    uint64_t through[STEP_MAX] = {0};
    UNROLL for (size_t v = 0; v < shape.vectors; v++) {
      starts[v] = text + *from + v * VEC_SIZE;
    }
    probe_step(probes, shape, starts, 0, through);
    *from += step;
    if (probe_report(through, shape.vectors, *from - step, shape, stop, total))
      return true;
  }
  return false;
}

// If counting, returns how many starts get through the probes. Otherwise stops at the first step
// where some do, and returns the first start not yet tried.
static ALWAYS_INLINE VEC_TARGET size_t probe_scan(const Probes *probes, ProbeShape shape,
                                                  const uint8_t *text, size_t from, size_t to,
                                                  ProbeStop *stop) {
  size_t total = 0;
  if (shape.vectors > 2 && probe_steps(probes, shape, text, &from, to, stop, &total))
    return from;
  shape.vectors = 2;
  if (probe_steps(probes, shape, text, &from, to, stop, &total))
    return from;
  if (from < to) {
    uint64_t through[STEP_MAX] = {0};
    probe_rest(probes, shape, text, from, to, through);
    probe_report(through, 2, from, shape, stop, &total);
  }
  return shape.counting ? total : to;
}

// As probe_steps, but takes none if the probes are many. They stay in registers when their number
// is a constant, and then gain nothing from longer steps.
static ALWAYS_INLINE VEC_TARGET bool probe_steps_unrolled(const Probes *probes, ProbeShape shape,
                                                          const uint8_t *text, size_t *from,
                                                          size_t to, ProbeStop *stop,
                                                          size_t *total) {
#define UNROLLED_PROBES(number)                                                                    \
  case number:                                                                                     \
    shape.count = (number);                                                                        \
    return probe_steps(probes, shape, text, from, to, stop, total)
  shape.unrolled = true;
  shape.vectors = 2;
  switch (probes->count) {
    UNROLLED_PROBES(1);
    UNROLLED_PROBES(2);
    UNROLLED_PROBES(3);
    UNROLLED_PROBES(4);
    UNROLLED_PROBES(5);
    UNROLLED_PROBES(6);
    UNROLLED_PROBES(7);
    UNROLLED_PROBES(8);
    UNROLLED_PROBES(9);
    UNROLLED_PROBES(10);
  default:
    return false;
  }
}

static ALWAYS_INLINE VEC_TARGET size_t probe_run_as(const Probes *probes, ProbeShape shape,
                                                    bool exact, const uint8_t *text, size_t from,
                                                    size_t to, ProbeStop *stop) {
  shape.exact = exact;
  size_t total = 0;
  if (probe_steps_unrolled(probes, shape, text, &from, to, stop, &total))
    return from;
  shape.count = probes->count;
  shape.vectors = STEP_MAX;
  const size_t rest = probe_scan(probes, shape, text, from, to, stop);
  return shape.counting ? total + rest : rest;
}

// probe_scan, in the shape that suits the probes.
static ALWAYS_INLINE VEC_TARGET size_t probe_run(const Probes *probes, bool counting,
                                                 const uint8_t *text, size_t from, size_t to,
                                                 ProbeStop *stop) {
  const ProbeShape plain = {.counting = counting};
  const ProbeShape masked = {.counting = counting, .masked = true};
  if (probes->misses)
    return probes->masked ? probe_run_as(probes, masked, false, text, from, to, stop)
                          : probe_run_as(probes, plain, false, text, from, to, stop);
  return probes->masked ? probe_run_as(probes, masked, true, text, from, to, stop)
                        : probe_run_as(probes, plain, true, text, from, to, stop);
}

static VEC_TARGET size_t kernel_count_probes(const Probes *probes, const uint8_t *text,
                                             size_t starts) {
  return probe_run(probes, true, text, 0, starts, NULL);
}
