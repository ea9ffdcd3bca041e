// Chooses a filter's probes and its width.
#include "prefilter/prefilter.h"

enum {
  // A unit of Hits.alarms costs about as much as one more probe does over this many starts.
  STARTS_PER_ALARM = 256,
  ALARMS_FORGIVEN = 128,
  NARROW_AFTER = 8 * ALARMS_FORGIVEN * STARTS_PER_ALARM,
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
    const uint8_t byte = filter->probes.word.byte[i] | 0x20;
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
  filter->kind = FILTER_NONE;
  if (k >= filter->probes.span || (editing && k > AUTOMATON_EDITS_MAX))
    return;
  const unsigned least = (unsigned)(editing ? 2 * k + 1 : k + 2);
  const unsigned width = (unsigned)smaller(least + filter->margin, filter->probes.span);
  if (editing) {
    filter->kind = FILTER_EDITS;
    aim_automaton(filter, width);
  } else {
    filter->kind = FILTER_PROBES;
    filter->probes.count = width;
    filter->probes.misses = (unsigned)k;
  }
}

void filter_start(Filter *filter, bool whole, size_t k, Options options) {
  Probes *probes = &filter->probes;
  probes->caseless = (options & OPTION_NOCASE) != 0;
  memset(probes->word.case_bit, 0, HEAD_MAX);
  for (unsigned i = 0; probes->caseless && i < probes->span; i++)
    probes->word.case_bit[i] =
        probes->word.byte[i] >= 'a' && probes->word.byte[i] <= 'z' ? 0x20 : 0;
  probes->tried = probes->word;
  for (unsigned i = 0; i < HEAD_MAX; i++)
    probes->offset[i] = (uint8_t)i;
  filter->automaton.swaps = (options & OPTION_TYPOS) != 0;
  filter->editing = (options & OPTIONS_EDITING) != 0;
  filter->settles = whole && !(options & OPTIONS_BEST_FIRST);
  filter->margin = k ? 6 : 4;
  filter->scanned = filter->sampled = filter->alarms = 0;
  filter->review_at = SAMPLE_AFTER;
  filter_aim(filter, k);
}

void rank_probes(Probes *probes, const uint32_t *frequency) {
  for (unsigned offset = 0; offset < probes->span; offset++) {
    unsigned rank = offset;
    for (; rank > 0 && frequency[probes->offset[rank - 1]] > frequency[offset]; rank--)
      probes->offset[rank] = probes->offset[rank - 1];
    probes->offset[rank] = (uint8_t)offset;
  }
  for (unsigned rank = 0; rank < probes->span; rank++) {
    probes->tried.byte[rank] = probes->word.byte[probes->offset[rank]];
    probes->tried.case_bit[rank] = probes->word.case_bit[probes->offset[rank]];
  }
}

// Which bytes are rare is read off the text itself, which serves every script alike.
static void sample_text(Filter *filter, const Kernel *kernel, const uint8_t *text, size_t size) {
  if (!filter->sampled)
    memset(filter->frequency, 0, sizeof filter->frequency);
  size = smaller(size, SAMPLE_SIZE);
  Hits unused;
  Probes one = {.count = 1, .span = 1};
  for (unsigned i = 0; i < filter->probes.span; i++) {
    one.tried.byte[0] = filter->probes.word.byte[i];
    filter->frequency[i] += (uint32_t)kernel->count_probes(&one, text, 0, size, &unused);
  }
  filter->sampled += size;
  filter->review_at = 0;
  if (filter->sampled >= SAMPLE_SIZE) {
    rank_probes(&filter->probes, filter->frequency);
    filter->review_at = NARROW_AFTER;
  }
}

// Such a scan is cheap, and raises no alarms that would tell what a narrower one costs.
static bool is_whole_short_word(const Filter *filter) {
  return filter->kind == FILTER_PROBES && filter->probes.count == filter->probes.span &&
         filter->probes.span <= 4;
}

void filter_review(Filter *filter, const Kernel *kernel, const uint8_t *text, size_t size) {
  if (filter->sampled < SAMPLE_SIZE && filter->scanned >= filter->review_at)
    sample_text(filter, kernel, text, size);
  const bool noisy = filter->alarms > ALARMS_FORGIVEN + filter->scanned / STARTS_PER_ALARM;
  if (!noisy && filter->scanned < NARROW_AFTER)
    return;
  const unsigned margin = filter->margin;
  if (noisy && margin < filter->probes.span)
    filter->margin++;
  else if (!noisy && filter->alarms <= ALARMS_FORGIVEN && margin > 0 &&
           !is_whole_short_word(filter))
    filter->margin--;
  if (filter->margin != margin)
    filter_aim(filter, filter->k);
  if (filter->sampled < SAMPLE_SIZE)
    filter->review_at -= smaller(filter->review_at, filter->scanned);
  filter->scanned = filter->alarms = 0;
}
