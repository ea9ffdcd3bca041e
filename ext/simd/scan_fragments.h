// The scan for any of several exact words: the probes of them all in one pass over the text.

static ALWAYS_INLINE VEC_TARGET size_t fragment_scan(const Probes *fragments, ProbeShape shape,
                                                     const uint8_t *text, size_t from, size_t to,
                                                     size_t *false_alarms) {
  while (from < to) {
    ProbeStop stop;
    stop.words = 0;
    from = probe_scan(fragments, shape, text, from, to, &stop);
    StartReader reader = {stop.through, stop.words, 0, 0};
    for (size_t in_step = 0; next_start(&reader, &in_step); ++*false_alarms) {
      const size_t start = stop.from + in_step;
      for (size_t i = 0; i <= shape.others; i++) {
        if (head_passes(&fragments[i], text + start, to - start + fragments->span - 1))
          return start;
      }
    }
  }
  return to;
}

static VEC_TARGET size_t kernel_find_fragment(const Probes *fragments, size_t count,
                                              const uint8_t *text, size_t from, size_t to,
                                              size_t *false_alarms) {
  ProbeShape shape = {.count = FRAGMENT_PROBES,
                      .others = count - 1,
                      .exact = true,
                      .unrolled = true,
                      .vectors = STEP_MAX};
  if (!fragments->masked)
    return fragment_scan(fragments, shape, text, from, to, false_alarms);
  shape.masked = true;
  return fragment_scan(fragments, shape, text, from, to, false_alarms);
}
