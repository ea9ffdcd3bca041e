// Cuts the fragments, finds the next one, and keeps the account.
#include "prefilter/fragments.h"

enum {
  FRAGMENTS_MAX = 32,
  // Where no filter works, a missed skip is so dear that even DNA should get enough probes.
  UNFILTERED_PROBES = 8,
  SIEVE_SAMPLE = 2048,
  SIEVE_STEP = 1 << 16, // starts between two chances to interrupt
  // Bytes kept after a find: more than the lookahead even at four bytes a character, or the
  // candidates would not get past it.
  SIEVE_TAIL = 6 * FILTER_LOOKAHEAD,
  // The account is in bytes skipped: so many pay for following up one of these.
  FRAGMENT_COST = 1024,
  FALSE_FRAGMENT_COST = 256,
  CREDIT_MAX = 32 * FRAGMENT_COST,
  REST_AFTER_LOSS = 1 << 20,
};

struct Sieve {
  size_t reach; // a match starts at most this many bytes before its whole fragment
  size_t credit;
  size_t sampled;
  uint16_t frequency[256];
  Probes fragments[]; // k + 1
};

// Fragment `index`, in whole characters.
static Text fragment_at(const Pattern *pattern, size_t index) {
  const Text source = pattern->source;
  const bool utf8 = reads_utf8(pattern->options);
  const size_t count = pattern->k + 1;
  const size_t size = smaller(source.size, count * HEAD_MAX);
  const size_t from = character_start(source, index * size / count, utf8);
  size_t to = character_start(source, (index + 1) * size / count, utf8);
  if ((pattern->options & OPTION_TYPOS) && index < pattern->k && to > from)
    to = character_start(source, to - 1, utf8); // a gap, or one swap could break two fragments
  return (Text){source.bytes + from, to - from};
}

// How many bytes of each fragment to look for, or 0 if the sieve is of no use.
static size_t fragment_span(const Host *host, const Pattern *pattern) {
  if (pattern->k == 0 || pattern->k >= FRAGMENTS_MAX ||
      (pattern->options & (OPTIONS_FOLDING | OPTION_CYCLIC)))
    return 0;
  // The filter for substitutions is as quick, unless it needs a sketch.
  const size_t head = smaller(pattern->source.size, HEAD_MAX);
  if (!pattern_edits(pattern) &&
      (pattern->scans_bytes || host->kernel->is_ascii(pattern->source.bytes, head)))
    return 0;
  size_t span = HEAD_MAX;
  for (size_t i = 0; i <= pattern->k; i++)
    span = smaller(span, fragment_at(pattern, i).size);
  return span < FRAGMENT_PROBES ? 0 : span;
}

static void rank_fragments(Sieve *sieve, size_t count) {
  for (Probes *fragment = sieve->fragments; fragment < sieve->fragments + count; fragment++) {
    uint32_t frequency[HEAD_MAX];
    for (unsigned i = 0; i < fragment->span; i++)
      frequency[i] = sieve->frequency[fragment->word.byte[i]];
    rank_probes(fragment, frequency);
  }
}

static bool build_sieve(Host *host, Pattern *pattern) {
  const size_t span = fragment_span(host, pattern);
  if (!span) {
    pattern->sieve_rest = SIZE_MAX;
    return false;
  }
  const size_t k = pattern->k;
  Sieve *sieve = pattern->sieve = host_zeroed(host, 1, sizeof(Sieve) + (k + 1) * sizeof(Probes));
  if (!sieve)
    return false;
  const size_t probes = k > AUTOMATON_EDITS_MAX ? UNFILTERED_PROBES : FRAGMENT_PROBES;
  for (size_t i = 0; i <= k; i++) {
    sieve->fragments[i].span = (unsigned)span;
    sieve->fragments[i].count = (unsigned)smaller(probes, span);
    memcpy(sieve->fragments[i].word.byte, fragment_at(pattern, i).bytes, span);
  }
  rank_fragments(sieve, k + 1);
  // Each error before the fragment may add a character of four bytes.
  sieve->reach = (size_t)(fragment_at(pattern, k).bytes - pattern->source.bytes) + 4 * k;
  sieve->credit = CREDIT_MAX;
  return true;
}

static NEVER_INLINE bool prepare_sieve(Host *host, Pattern *pattern, Text text, size_t from) {
  if (!pattern->sieve && !build_sieve(host, pattern))
    return false;
  Sieve *sieve = pattern->sieve;
  for (; from < text.size && sieve->sampled < SIEVE_SAMPLE; from++, sieve->sampled++)
    sieve->frequency[text.bytes[from]]++;
  if (sieve->sampled == SIEVE_SAMPLE)
    rank_fragments(sieve, pattern->k + 1);
  return true;
}

static void keep_account(Pattern *pattern, size_t skipped, size_t cost) {
  Sieve *sieve = pattern->sieve;
  const size_t credit = sieve->credit + skipped;
  sieve->credit = credit < cost ? CREDIT_MAX : smaller(credit - cost, CREDIT_MAX);
  if (credit < cost)
    pattern->sieve_rest = REST_AFTER_LOSS;
}

Range sieve_next(Host *host, Pattern *pattern, Text text, size_t from) {
  if ((!pattern->sieve || pattern->sieve->sampled < SIEVE_SAMPLE) &&
      !prepare_sieve(host, pattern, text, from))
    return (Range){from, text.size};
  const Sieve *sieve = pattern->sieve;
  const size_t starts = probes_fitting(sieve->fragments, text.size);
  size_t misled = 0;
  const size_t found =
      host->kernel->find_fragment(sieve->fragments, pattern->k + 1, text.bytes, from,
                                  smaller(starts, from + SIEVE_STEP), &misled);
  if (LIKELY(found >= starts)) {
    keep_account(pattern, text.size - from, misled * FALSE_FRAGMENT_COST);
    return (Range){text.size, text.size};
  }
  const size_t skipped = larger(found - from, sieve->reach) - sieve->reach;
  keep_account(pattern, skipped, FRAGMENT_COST + misled * FALSE_FRAGMENT_COST);
  const bool utf8 = reads_utf8(pattern->options);
  return (Range){character_start(text, from + skipped, utf8),
                 character_start(text, smaller(found + SIEVE_TAIL, text.size), utf8)};
}
