// Chooses a filter's probes and its width.
#include "core/filter.h"

enum {
  // An alarm costs about as much as one more probe does over this many starts.
  STARTS_PER_ALARM = 8192,
  ALARMS_FORGIVEN = 4,
  NARROW_AFTER = 32 * STARTS_PER_ALARM,
  // A pattern that serves one short row never gets as far as sampling.
  SAMPLE_AFTER = 16384,
  SAMPLE_SIZE = 2048,
};

static void aim_automaton(Filter *filter, unsigned length) {
  Automaton *automaton = &filter->automaton;
  automaton->length = length;
  automaton->edits = (unsigned)filter->k;
  automaton->letters = 0;
  for (unsigned i = 0; i < length; i++) {
    const uint8_t byte = filter->head[i] | 0x20;
    automaton->letter[automaton->letters] = byte;
    uint8_t letter = 0;
    while (automaton->letter[letter] != byte)
      letter++;
    automaton->letter_at[i] = letter;
    automaton->letters += letter == automaton->letters;
  }
}

void filter_aim(Filter *filter, size_t k) {
  const bool editing = filter->editing && k > 0;
  filter->k = k;
  filter->settles = false;
  filter->kind = FILTER_NONE;
  if (k >= filter->head_size || (editing && k > AUTOMATON_EDITS_MAX))
    return;
  const unsigned least = (unsigned)(editing ? 2 * k + 1 : k + 2);
  const unsigned width = (unsigned)smaller(least + filter->margin, filter->head_size);
  if (editing) {
    filter->kind = FILTER_EDITS;
    aim_automaton(filter, width);
  } else {
    filter->kind = FILTER_PROBES;
    filter->probes.count = width;
    filter->probes.misses = (unsigned)k;
    filter->settles = filter->head_decides && width == filter->head_size;
  }
}

static void set_case_bits(Probes *probes) {
  for (unsigned i = 0; probes->caseless && i < probes->span; i++)
    probes->case_bit[i] = probes->byte[i] >= 'a' && probes->byte[i] <= 'z' ? 0x20 : 0;
}

void filter_start(Filter *filter, size_t k) {
  memcpy(filter->probes.byte, filter->head, HEAD_MAX);
  for (unsigned i = 0; i < HEAD_MAX; i++)
    filter->probes.offset[i] = (uint8_t)i;
  filter->probes.span = filter->head_size;
  set_case_bits(&filter->probes);
  filter->margin = k ? 6 : 4;
  filter->scanned = filter->sampled = filter->alarms = 0;
  filter->review_at = SAMPLE_AFTER;
  filter_aim(filter, k);
}

// Orders the probes from the rarest byte to the commonest.
static void rank_probes(Filter *filter) {
  Probes *probes = &filter->probes;
  for (unsigned offset = 0; offset < filter->head_size; offset++) {
    unsigned rank = offset;
    for (; rank > 0 && filter->frequency[probes->offset[rank - 1]] > filter->frequency[offset];
         rank--) {
      probes->offset[rank] = probes->offset[rank - 1];
      probes->byte[rank] = probes->byte[rank - 1];
    }
    probes->offset[rank] = (uint8_t)offset;
    probes->byte[rank] = filter->head[offset];
  }
  set_case_bits(probes);
}

// Which bytes are rare is read off the text itself, which serves every script alike.
static void sample_text(Filter *filter, const Kernel *kernel, const uint8_t *text, size_t size) {
  if (!filter->sampled)
    memset(filter->frequency, 0, sizeof filter->frequency);
  size = smaller(size, SAMPLE_SIZE);
  Probes one = {.count = 1, .span = 1};
  for (unsigned i = 0; i < filter->head_size; i++) {
    one.byte[0] = filter->head[i];
    filter->frequency[i] += (uint32_t)kernel->count_probes(&one, text, 0, size);
  }
  filter->sampled += size;
  filter->review_at = 0;
  if (filter->sampled >= SAMPLE_SIZE) {
    rank_probes(filter);
    filter->review_at = NARROW_AFTER;
  }
}

void filter_review(Filter *filter, const Kernel *kernel, const uint8_t *text, size_t size) {
  if (filter->sampled < SAMPLE_SIZE && filter->scanned >= filter->review_at)
    sample_text(filter, kernel, text, size);
  const bool noisy = filter->alarms > ALARMS_FORGIVEN + filter->scanned / STARTS_PER_ALARM;
  if (!noisy && filter->scanned < NARROW_AFTER)
    return;
  const unsigned margin = filter->margin;
  if (noisy && margin < filter->head_size)
    filter->margin++;
  else if (!noisy && filter->alarms <= ALARMS_FORGIVEN && margin > 0)
    filter->margin--;
  if (filter->margin != margin)
    filter_aim(filter, filter->k);
  if (filter->sampled < SAMPLE_SIZE)
    filter->review_at -= smaller(filter->review_at, filter->scanned);
  filter->scanned = filter->alarms = 0;
}
