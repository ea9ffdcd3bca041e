// Compares the whole head of a pattern: at the starts that got through the probes, or at all.

// Hands out the starts in some words of `through`, each of which is for a vector. Which word has
// the next cannot be predicted, so no branch asks.
typedef struct {
  const uint64_t *through;
  uint64_t words; // a bit for each that has starts and is yet to come
  uint64_t starts;
  size_t first; // the start of their bit 0
} StartReader;

static ALWAYS_INLINE VEC_TARGET bool next_start(StartReader *reader, size_t *start) {
  if (!reader->starts) {
    if (!reader->words)
      return false;
    reader->starts = reader->through[lowest_bit(reader->words)];
    reader->first = (size_t)lowest_bit(reader->words) * VEC_SIZE;
    reader->words &= reader->words - 1;
  }
  *start = reader->first + lowest_bit(reader->starts);
  reader->starts &= reader->starts - 1;
  return true;
}

// Whether the head passes at the start of a text of this size.
static ALWAYS_INLINE VEC_TARGET bool head_passes(const Probes *probes, const uint8_t *text,
                                                 size_t size) {
  const size_t length = probes->head_length;
  uint8_t pad[HEAD_MAX + VEC_SIZE];
  if (size / VEC_SIZE <= (length - 1) / VEC_SIZE)
    text = vec_readable(text, length, pad);
  uint64_t same = 0;
  for (size_t at = 0; at < length; at += VEC_SIZE) {
    const Vec seen =
        vec_or(vec_load_some(text + at, length - at), vec_load(probes->head.mask + at));
    same |= lanes_bits(vec_equal(seen, vec_load(probes->head.byte + at))) << at;
  }
  return count_bits(~same & low_bits(length)) <= probes->misses;
}

// Adds a start that got through to `count` hits, if it passes.
static ALWAYS_INLINE VEC_TARGET void probe_confirm(const Probes *probes, const uint8_t *text,
                                                   size_t size, size_t start, size_t *count,
                                                   Hits *hits) {
  hits->start[*count] = (uint32_t)start;
  if (probes->tries_all) {
    ++*count;
    return;
  }
  const bool passes = head_passes(probes, text + start, size - start);
  *count += passes;
  hits->alarms += (size_t)!passes * FALSE_ALARM;
  hits->last_alarm = passes ? hits->last_alarm : start;
}

static NEVER_INLINE VEC_TARGET size_t probe_by_automaton(const Probes *probes, const uint8_t *text,
                                                         size_t from, size_t to, size_t enough,
                                                         Hits *hits) {
  const size_t size = to + probes->span - 1;
  from = kernel_find_word(probes->automaton, text, size, from, to, enough, hits);
  size_t count = hits->alarms = hits->last_alarm = 0;
  for (size_t i = 0; i < hits->count; i++)
    probe_confirm(probes, text, size, hits->start[i], &count, hits);
  hits->count = count;
  return from;
}

static VEC_TARGET size_t kernel_find_probes(const Probes *probes, const uint8_t *text, size_t from,
                                            size_t to, size_t enough, Hits *hits) {
  if (probes->automaton)
    return probe_by_automaton(probes, text, from, to, enough, hits);
  size_t count = hits->alarms = hits->last_alarm = 0;
  while (from < to && count < enough) {
    ProbeStop stop;
    stop.words = 0;
    from = probe_run(probes, false, text, from, to, &stop);
    StartReader reader = {stop.through, stop.words, 0, 0};
    for (size_t start = 0; next_start(&reader, &start);)
      probe_confirm(probes, text, to + probes->span - 1, stop.from + start, &count, hits);
  }
  hits->count = count;
  return from;
}

static VEC_TARGET size_t kernel_most_agreeing(const MaskedBytes *head, size_t length,
                                              const uint8_t *text, size_t starts, size_t *where) {
  const size_t lanes = smaller(starts, VEC_SIZE);
  uint8_t pad[HEAD_MAX + 2 * VEC_SIZE];
  if (lanes < VEC_SIZE)
    text = vec_readable(text, lanes + length - 1, pad);
  uint8_t most = 0;
  size_t best = 0;
  for (size_t from = 0; from < starts; from += VEC_SIZE) {
    const size_t first = smaller(from, starts - lanes); // the last vector steps back
    Vec sum = vec_splat(0);
    for (size_t i = 0; i < length; i++) {
      const Vec seen = vec_or(vec_load_some(text + first + i, lanes), vec_splat(head->mask[i]));
      sum = vec_tally(sum, vec_equal(seen, vec_splat(head->byte[i])));
    }
    for (uint64_t more = 0;
         (more = lanes_bits(vec_greater(sum, vec_splat(most))) & low_bits(lanes)); most++)
      best = first + lowest_bit(more);
  }
  *where = best;
  return most;
}
