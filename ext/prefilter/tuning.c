// How the prefilter learns: it tries rare bytes first, widens when too many starts get through,
// and narrows when few do. Where the text repeats most of the pattern, as paths and log lines do,
// width is no help, so it moves to the part in which a false alarm differs.
#include "prefilter/prefilter.h"

enum {
  NARROW_AFTER_AT_MOST = 1 << 21,
  QUIET_SHARE = 8, // one probe fewer multiplies the alarms by about this, or more
};

static size_t width_of(const Prefilter *prefilter) {
  return prefilter->kind == PREFILTER_PROBES ? prefilter->probes.count
                                             : prefilter->automaton.length;
}

static bool differs_at(const PackedPattern *pattern, const uint8_t *text, size_t offset) {
  return (text[offset] | pattern->masks[offset]) != pattern->bytes[offset];
}

static size_t count_differences(const PackedPattern *pattern, const uint8_t *text, size_t from,
                                size_t to) {
  size_t differences = 0;
  for (size_t offset = from; offset < to; offset++)
    differences += differs_at(pattern, text, offset);
  return differences;
}

// No match, though it agrees with most of what the prefilter did not look at.
static bool is_near_miss(const Prefilter *prefilter, Text suspect, size_t width) {
  const size_t differences = count_differences(&prefilter->pattern, suspect.bytes, 0, suspect.size);
  return differences > prefilter->k && 2 * differences + width < suspect.size;
}

static size_t rank_of(const Probes *probes, size_t offset) {
  size_t rank = 0;
  while (rank + 1 < probes->head_length && probes->offset[rank] != offset)
    rank++;
  return rank;
}

// Makes the rarest untried byte in which the suspect differs the first probe.
static void move_probe(Prefilter *prefilter, Text suspect) {
  const PackedPattern *pattern = &prefilter->pattern;
  Probes *probes = &prefilter->probes;
  unsigned rarest = CENSUS_SIZE + 1;
  size_t best = probes->offset[0];
  for (size_t offset = 0; offset < suspect.size; offset++) {
    if (!differs_at(pattern, suspect.bytes, offset))
      continue;
    const unsigned frequency =
        census_frequency(&prefilter->study->census, pattern->bytes[offset], pattern->masks[offset]);
    const size_t rank = frequency < rarest ? rank_of(probes, offset) : 0;
    if (frequency < rarest && (rank >= probes->count || probes->offset[rank] != offset)) {
      rarest = frequency;
      best = offset;
    }
  }
  const size_t moved = rank_of(probes, best);
  memmove(probes->offset + 1, probes->offset, moved * sizeof *probes->offset);
  memmove(probes->tried.byte + 1, probes->tried.byte, moved);
  memmove(probes->tried.mask + 1, probes->tried.mask, moved);
  probes->offset[0] = (uint32_t)best;
  probes->tried.byte[0] = pattern->bytes[best];
  probes->tried.mask[0] = pattern->masks[best];
}

// Shifts the automaton's word to where the suspect differs most.
static void move_automaton(Prefilter *prefilter, Text suspect) {
  const PackedPattern *pattern = &prefilter->pattern;
  const size_t width = prefilter->automaton.length;
  size_t differences = count_differences(pattern, suspect.bytes, 0, width);
  size_t most = prefilter->k;
  for (size_t shift = 0;; shift++) {
    if (differences > most) {
      most = differences;
      prefilter->shift = shift;
    }
    if (shift + width == suspect.size)
      return;
    differences += differs_at(pattern, suspect.bytes, shift + width);
    differences -= differs_at(pattern, suspect.bytes, shift);
  }
}

// False if the last alarm has nothing to teach.
static bool learn_from_alarm(Prefilter *prefilter, const Block *block, size_t start) {
  const bool probing = prefilter->kind == PREFILTER_PROBES;
  // With edits, the alarm may have been raised beside the start that agrees best.
  const size_t slack = probing ? 0 : 2 * prefilter->k;
  for (size_t at = start - smaller(start, slack); at <= start + slack && at < block->length; at++) {
    const Text suspect = {block->bytes + at,
                          smaller(block->length - at, prefilter->pattern.length)};
    if (is_near_miss(prefilter, suspect, width_of(prefilter))) {
      (probing ? move_probe : move_automaton)(prefilter, suspect);
      return true;
    }
  }
  return false;
}

static void take_census(Host *host, Prefilter *prefilter, Text sample) {
  prefilter->review_at = 0;
  if (!prefilter_study(host, prefilter))
    return;
  const PackedPattern *pattern = &prefilter->pattern;
  Census *census = &prefilter->study->census;
  census_take(census, sample);
  if (census_is_complete(census)) {
    census_rank(census, pattern->bytes, pattern->masks, pattern->length, &prefilter->probes);
    prefilter->review_at = TRIAL_STARTS;
  }
}

// Each widening makes the next narrowing wait twice as long, so the width comes to rest.
static void widen(Prefilter *prefilter, size_t by) {
  const size_t room = prefilter->probes.head_length - width_of(prefilter);
  prefilter->margin = (unsigned)smaller(prefilter->margin + smaller(by, room), HEAD_MAX);
  prefilter->narrow_after = smaller(2 * prefilter->narrow_after, NARROW_AFTER_AT_MOST);
}

// Takes off one probe or letter, and with it the margin that a short pattern has no room for.
static void narrow(Prefilter *prefilter) {
  const size_t width = width_of(prefilter);
  while (prefilter->margin > 0 && width_of(prefilter) == width) {
    prefilter->margin--;
    prefilter_aim(prefilter, prefilter->k);
  }
  prefilter->review_at = TRIAL_STARTS;
}

// Probes that try the whole pattern count its matches without stopping at each.
static bool pays_to_try_all(const Host *host, const Prefilter *prefilter) {
  enum { MATCH_ALARM = 16 };
  const Probes *probes = &prefilter->probes;
  if (!prefilter->counted || prefilter->kind != PREFILTER_PROBES)
    return false;
  const size_t fewest =
      probes->tries_all ? smaller(prefilter->k + 3, probes->count) : probes->count;
  return (uint64_t)prefilter->counted * MATCH_ALARM >
         (uint64_t)(probes->head_length - fewest) * prefilter_probe_cost(host, prefilter);
}

void prefilter_review(Host *host, Prefilter *prefilter, const Block *block, size_t from,
                      const Hits *hits) {
  prefilter->review_at = prefilter->narrow_after; // unless one of these wants it sooner
  if (!prefilter->study || !census_is_complete(&prefilter->study->census)) {
    take_census(host, prefilter, (Text){block->bytes + from, block->length - from});
  } else if (pays_to_try_all(host, prefilter)) {
    widen(prefilter, HEAD_MAX);
  } else if (prefilter_is_noisy(host, prefilter)) {
    // Every other lesson widens too, in case all that is tried tells something already.
    const bool moved = hits->alarms && learn_from_alarm(prefilter, block, hits->suspect);
    if (!moved || ++prefilter->lessons % 2 == 0)
      widen(prefilter, 1);
  } else if (prefilter->alarms <= prefilter_probe_cost(host, prefilter) / QUIET_SHARE) {
    narrow(prefilter);
  }
  prefilter->scanned = prefilter->alarms = prefilter->counted = 0;
  prefilter_aim(prefilter, prefilter->k);
}
