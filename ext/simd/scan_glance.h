// The probes on a short text, where choosing among unrolled scans would cost more than it saves.

static ALWAYS_INLINE VEC_TARGET size_t glance_scan(const Probes *probes, bool exact, bool masked,
                                                   const uint8_t *text, size_t starts) {
  const ProbeShape shape = {
      .count = probes->count, .counting = true, .exact = exact, .masked = masked, .vectors = 2};
  return probe_scan(probes, shape, text, 0, starts, NULL);
}

static VEC_TARGET size_t kernel_glance(const Probes *probes, const uint8_t *text, size_t size) {
  if (probes->reads_utf8 && !is_short_text_ascii(text, size))
    return GLANCE_UNSURE;
  const size_t starts = probes_fitting(probes, size);
  if (probes->masked)
    return glance_scan(probes, false, true, text, starts);
  if (probes->misses)
    return glance_scan(probes, false, false, text, starts);
  return glance_scan(probes, true, false, text, starts);
}
