// The rules by which the selection changes. Each review applies one.
#include "prefilter/tuner.h"

enum {
  FIRST_REVIEW = 1 << 14, // a pattern that serves a few short rows never gets that far
  TRIAL_STARTS = 1 << 16, // so many show whether a width is right
  INTERVAL_MAX = 1 << 21,
  ALARMS_PER_PROBE = 8,   // one probe fewer multiplies the alarms by about this, or more
  MOVES_PER_WIDENING = 4, // a move costs the scan nothing, but moves alone may never suffice
};

void tuner_start(Tuner *tuner, size_t k) {
  tuner->scanned = tuner->alarms = tuner->counted = 0;
  tuner->moves = 0;
  tuner->review_at = FIRST_REVIEW;
  tuner->interval = TRIAL_STARTS;
  tuner->selection.extra_width = k ? 6 : 4;
  tuner->selection.shift = 0;
  tuner->selection.ordered = false;
}

void tuner_free(Tuner *tuner) {
  if (tuner->frequencies)
    host_free(tuner->frequencies);
  tuner->frequencies = NULL;
}

static void order_by_rarity(Host *host, Tuner *tuner, const Needle *needle, Text text) {
  tuner->review_at = 0; // until the sample is full
  if (!tuner->frequencies)
    tuner->frequencies = host_zeroed(host, 1, sizeof(Frequencies));
  if (!tuner->frequencies)
    return;
  frequencies_sample(tuner->frequencies, text);
  if (!frequencies_are_known(tuner->frequencies))
    return;
  frequencies_rank(tuner->frequencies, needle->bytes, needle->masks, needle->length,
                   tuner->selection.order);
  tuner->selection.ordered = true;
  tuner->review_at = TRIAL_STARTS;
}

static size_t count_differences(const Needle *needle, const uint8_t *text, size_t length) {
  size_t differences = 0;
  for (size_t offset = 0; offset < length; offset++)
    differences += needle_differs_at(needle, text, offset);
  return differences;
}

// Puts first the first position in which a near miss differs and that has no probe.
static void move_probe(Selection *selection, const Needle *needle, size_t width, Text miss) {
  uint32_t *order = selection->order;
  for (uint32_t offset = 0; offset < miss.size; offset++) {
    if (!needle_differs_at(needle, miss.bytes, offset))
      continue;
    size_t rank = 0;
    while (rank + 1 < needle_head_length(needle) && order[rank] != offset)
      rank++;
    if (rank >= width || order[rank] != offset) {
      memmove(order + 1, order, rank * sizeof *order);
      order[0] = offset;
      return;
    }
  }
}

// Shifts the automaton's word to where a near miss differs most.
static void move_word(Selection *selection, const Needle *needle, size_t width, Text miss) {
  size_t differences = count_differences(needle, miss.bytes, width);
  size_t most = needle->k;
  for (size_t shift = 0;; shift++) {
    if (differences > most) {
      most = differences;
      selection->shift = shift;
    }
    if (shift + width == miss.size)
      return;
    differences += needle_differs_at(needle, miss.bytes, shift + width);
    differences -= needle_differs_at(needle, miss.bytes, shift);
  }
}

// A near miss is a false alarm that also agrees with most of what the scan did not compare.
// False if the alarm is none.
static bool avoid_near_miss(Selection *selection, const Needle *needle, const Strategy *strategy,
                            Text text, size_t alarm) {
  const bool probing = strategy->method == METHOD_PROBES;
  // With edits, the alarm may have been raised beside the start that agrees best.
  const size_t slack = probing ? 0 : 2 * strategy->k;
  for (size_t at = alarm - smaller(alarm, slack); at <= alarm + slack && at < text.size; at++) {
    const Text miss = {text.bytes + at, smaller(text.size - at, needle->length)};
    const size_t differences = count_differences(needle, miss.bytes, miss.size);
    if (differences > strategy->k && 2 * differences + strategy->width < miss.size) {
      (probing ? move_probe : move_word)(selection, needle, strategy->width, miss);
      return true;
    }
  }
  return false;
}

// Each widening makes the next narrowing wait twice as long, so the width comes to rest.
static void widen(Tuner *tuner, size_t extra_width) {
  tuner->selection.extra_width = extra_width;
  tuner->interval = smaller(2 * tuner->interval, INTERVAL_MAX);
}

static void narrow(Tuner *tuner, const Strategy *strategy) {
  tuner->selection.extra_width = larger(strategy->extra_width, 1) - 1;
  tuner->review_at = TRIAL_STARTS;
}

// Probes that try the whole needle count its matches without stopping at each.
static bool pays_to_try_all(const Tuner *tuner, const Strategy *strategy, size_t probe_cost) {
  enum { MATCH_ALARM = 16 };
  const Probes *probes = &strategy->probes;
  if (!tuner->counted || strategy->method != METHOD_PROBES)
    return false;
  const size_t fewest = probes->tries_all ? smaller(strategy->k + 3, probes->count) : probes->count;
  return (uint64_t)tuner->counted * MATCH_ALARM >
         (uint64_t)(probes->head_length - fewest) * probe_cost;
}

void tuner_review(Host *host, Tuner *tuner, const Needle *needle, const Strategy *strategy,
                  Text text, const Hits *hits) {
  const size_t probe_cost = tuner_probe_cost(tuner, host->kernel);
  tuner->review_at = tuner->interval; // unless a rule wants it sooner
  if (!tuner->selection.ordered) {
    order_by_rarity(host, tuner, needle, text);
  } else if (pays_to_try_all(tuner, strategy, probe_cost)) {
    widen(tuner, HEAD_MAX);
  } else if (tuner_is_noisy(tuner, host->kernel, needle)) {
    const bool moved = hits->alarms &&
                       avoid_near_miss(&tuner->selection, needle, strategy, text, hits->last_alarm);
    if (!moved || ++tuner->moves % MOVES_PER_WIDENING == 0)
      widen(tuner, strategy->extra_width + 1);
  } else if (tuner->alarms <= probe_cost / ALARMS_PER_PROBE) {
    narrow(tuner, strategy);
  }
  tuner->scanned = tuner->alarms = tuner->counted = 0;
}
