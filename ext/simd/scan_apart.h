// Counts the exact matches of a short head that do not overlap, 64 starts at a time. Such a head
// can match everywhere, so no match may cost a branch.

// A bit for each of the first `starts` starts, at most 64, where the head agrees with the text.
static ALWAYS_INLINE VEC_TARGET uint64_t head_matches(const MaskedBytes *head, size_t length,
                                                      const uint8_t *text, size_t starts) {
  uint8_t pad[64 + APART_LENGTH_MAX + VEC_SIZE];
  if (starts < 64)
    text = vec_readable(text, starts + length - 1, pad);
  uint64_t matches = 0;
  for (size_t at = 0; at < starts; at += VEC_SIZE) {
    Vec differs = vec_splat(0);
    UNROLL for (size_t i = 0; i < length; i++) {
      const Vec seen =
          starts < 64 ? vec_load_some(text + at + i, starts - at) : vec_load(text + at + i);
      differs = vec_or(differs,
                       vec_xor(vec_or(seen, vec_splat(head->mask[i])), vec_splat(head->byte[i])));
    }
    matches |= lanes_bits(vec_equal(differs, vec_splat(0))) << at;
  }
  return matches & low_bits(starts);
}

// The later starts that these matches cover.
static ALWAYS_INLINE uint64_t covered_by(uint64_t matches, size_t length) {
  return matches << 1 | (length > 2 ? matches << 2 : 0) | (length > 3 ? matches << 3 : 0);
}

// Takes the matches that no other covers, and drops what those cover. Mostly once is enough.
static ALWAYS_INLINE uint64_t take_apart(uint64_t matches, size_t length) {
  uint64_t taken = 0;
  do {
    taken |= matches & ~covered_by(matches, length);
    matches &= ~(taken | covered_by(taken, length));
  } while (matches);
  return taken;
}

// One letter repeated has its matches in runs, of which every length'th counts. Adding a run's
// first bit clears all of it, and so picks out the runs that begin on one comb.
static ALWAYS_INLINE uint64_t take_from_runs(uint64_t matches, size_t length) {
  static const uint64_t COMBS[] = {0x5555555555555555U, 0x9249249249249249U, 0x1111111111111111U};
  const uint64_t firsts = matches & ~(matches << 1);
  uint64_t taken = 0;
  UNROLL for (size_t shift = 0; shift < length; shift++) {
    const uint64_t comb = COMBS[length - 2] << shift;
    taken |= matches & ~(matches + (firsts & comb)) & comb;
  }
  return taken;
}

static ALWAYS_INLINE uint64_t take_matches(uint64_t matches, size_t length, bool one_letter) {
  return one_letter ? take_from_runs(matches, length) : take_apart(matches, length);
}

static ALWAYS_INLINE VEC_TARGET size_t apart_scan(const MaskedBytes *head, size_t length,
                                                  const uint8_t *text, size_t starts,
                                                  uint64_t *kept_covered) {
  bool one_letter = true;
  UNROLL for (size_t i = 1; i < length; i++) {
    one_letter &= head->byte[i] == head->byte[0];
  }
  uint64_t covered = *kept_covered;
  size_t count = 0;
  // Each word is compared a turn early, or the comparison would wait for the word before.
  uint64_t matches = head_matches(head, length, text, smaller(starts, 64));
  for (; starts > 64; starts -= 64, text += 64) {
    const uint64_t taken = take_matches(matches & ~covered, length, one_letter);
    count += count_bits(taken);
    covered = covered_by(taken >> 32, length) >> 32;
    matches = starts >= 128 ? head_matches(head, length, text + 64, 64)
                            : head_matches(head, length, text + 64, starts - 64);
  }
  const uint64_t taken = take_matches(matches & ~covered, length, one_letter);
  *kept_covered =
      covered >> 1 >> (starts - 1) | covered_by(taken << (64 - starts) >> 32, length) >> 32;
  return count + count_bits(taken);
}

static VEC_TARGET size_t kernel_count_apart(const Probes *probes, const uint8_t *text,
                                            size_t starts, uint64_t *covered) {
  _Static_assert(APART_LENGTH_MAX == 4, "a case for each length");
  if (!starts)
    return 0;
  if (probes->head_length == 2)
    return apart_scan(&probes->head, 2, text, starts, covered);
  if (probes->head_length == 3)
    return apart_scan(&probes->head, 3, text, starts, covered);
  return apart_scan(&probes->head, 4, text, starts, covered);
}
