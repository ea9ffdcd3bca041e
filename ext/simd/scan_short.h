// The probes on a short text. It is scanned to its end whatever it holds, and by one plain loop
// over the probes, as choosing among unrolled ones would cost more than it saves.

#define SHORT_VECTORS (SHORT_TEXT_MAX / VEC_SIZE + 2)
_Static_assert(SHORT_VECTORS <= 64, "a StartReader has a bit for each");

// Sets a word of `through` for each vector of starts, and returns how many bits they have.
static ALWAYS_INLINE VEC_TARGET size_t probe_short(const Probes *probes, bool exact, bool masked,
                                                   const uint8_t *text, size_t starts,
                                                   uint64_t through[SHORT_VECTORS]) {
  const ProbeShape shape = {.count = probes->count, .exact = exact, .masked = masked, .vectors = 2};
  size_t total = 0;
  size_t from = 0;
  for (; starts - from > 3 * (size_t)VEC_SIZE; from += 2 * (size_t)VEC_SIZE, through += 2) {
    probe_step(probes, shape, (const uint8_t *[STEP_MAX]){text + from, text + from + VEC_SIZE}, 0,
               through);
    total += count_bits(through[0]) + count_bits(through[1]);
  }
  if (starts - from > 2 * (size_t)VEC_SIZE) {
    probe_to_end(probes, shape, 3, text, from, starts, through);
    total += count_bits(through[2]);
  } else {
    probe_rest(probes, shape, text, from, starts, through);
  }
  return total + count_bits(through[0]) + count_bits(through[1]);
}

// False if a start that matters does not pass.
static NEVER_INLINE VEC_TARGET bool confirm_short(const Probes *probes, const uint8_t *text,
                                                  size_t size, const uint64_t *through,
                                                  size_t *first) {
  StartReader reader = {through, 0, 0, 0};
  for (size_t v = 0; v < SHORT_VECTORS && v * VEC_SIZE < probes_fitting(probes, size); v++)
    reader.words |= (uint64_t)(through[v] != 0) << v;
  for (size_t start = 0; next_start(&reader, &start);) {
    if (!probes->tries_all && !head_passes(probes, text + start, size - start))
      return false;
    if (first) {
      *first = start;
      break;
    }
  }
  return true;
}

static VEC_TARGET size_t kernel_scan_short(const Probes *probes, const uint8_t *text, size_t size,
                                           size_t *first) {
  if (probes->reads_utf8 && !is_short_text_ascii(text, size))
    return COUNT_UNKNOWN;
  if (size < probes->span)
    return 0;
  const size_t starts = probes_fitting(probes, size);
  uint64_t through[SHORT_VECTORS];
  const size_t total = probes->masked   ? probe_short(probes, false, true, text, starts, through)
                       : probes->misses ? probe_short(probes, false, false, text, starts, through)
                                        : probe_short(probes, true, false, text, starts, through);
  // One test, as the count of a common pattern cannot be predicted.
  const size_t to_confirm = first || !probes->tries_all ? total : 0;
  if (LIKELY(!to_confirm) || confirm_short(probes, text, size, through, first))
    return total;
  return COUNT_UNKNOWN;
}
