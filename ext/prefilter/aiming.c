// Turns a pattern into probes or an automaton, for the k and the width of the moment.
#include "prefilter/prefilter.h"

// Spells the automaton's word. `span` is the most bytes that it reads from a start on.
static void spell_word(Automaton *automaton, const uint8_t *bytes, const uint8_t *masks,
                       size_t length, size_t k, size_t span) {
  automaton->length = (unsigned)length;
  automaton->k = (unsigned)k;
  automaton->stride = 65 - span;
  automaton->letters = 0;
  automaton->shared_mask = 0xFF;
  automaton->masks_agree = true;
  for (size_t i = 0; i < length; i++) {
    automaton->letter.byte[automaton->letters] = bytes[i];
    automaton->letter.mask[automaton->letters] = masks[i];
    automaton->shared_mask &= masks[i];
    automaton->masks_agree &= masks[i] == masks[0];
    uint8_t letter = 0;
    while (automaton->letter.byte[letter] != bytes[i])
      letter++;
    automaton->letter_at[i] = letter;
    automaton->letters += letter == automaton->letters;
  }
}

// The automaton pays for each distinct letter and each miss, and the probes for each position. So
// it is the quicker for DNA and few misses, once the pattern is worth the spelling.
static const Automaton *probes_as_automaton(Prefilter *prefilter) {
  enum { FEWEST_PROBES = 7, MOST_MISSES = 3 };
  const Probes *probes = &prefilter->probes;
  Automaton *automaton = &prefilter->automaton;
  if (!prefilter->study || probes->count < FEWEST_PROBES || !probes->misses ||
      probes->misses > MOST_MISSES)
    return NULL;
  size_t span = 0;
  for (size_t i = 0; i < probes->count; i++) {
    span = larger(span, (size_t)probes->offset[i] + 1);
    if (span > AUTOMATON_LENGTH_MAX)
      return NULL;
    automaton->offset[i] = (uint8_t)probes->offset[i];
  }
  automaton->errors = ERRORS_MISMATCHES;
  spell_word(automaton, probes->tried.byte, probes->tried.mask, probes->count, probes->misses,
             span);
  return 2 * automaton->letters <= probes->count ? automaton : NULL;
}

static void aim_probes(Prefilter *prefilter) {
  const PackedPattern *pattern = &prefilter->pattern;
  Probes *probes = &prefilter->probes;
  prefilter->kind = PREFILTER_PROBES;
  probes->misses = (unsigned)prefilter->k;
  probes->count = (unsigned)smaller(prefilter->k + 2 + prefilter->margin, probes->head_length);
  probes->span = probes->head_length;
  for (unsigned i = 0; pattern->length > HEAD_MAX && i < probes->count; i++)
    probes->span = larger(probes->span, (size_t)probes->offset[i] + 1);
  probes->tries_all = probes->count == pattern->length;
  probes->automaton = probes_as_automaton(prefilter);
  prefilter->lookahead = probes->span;
  prefilter->settles = pattern->whole && pattern->faithful && pattern->length <= HEAD_MAX;
}

static void aim_automaton(Prefilter *prefilter) {
  const PackedPattern *pattern = &prefilter->pattern;
  const size_t k = prefilter->k;
  const size_t widest = smaller(pattern->length, AUTOMATON_LENGTH_MAX);
  const size_t length = smaller(2 * k + 1 + prefilter->margin, widest);
  prefilter->kind = PREFILTER_AUTOMATON;
  const size_t shift = prefilter->shift = smaller(prefilter->shift, pattern->length - length);
  prefilter->lookahead = shift + widest + 2 * k;
  prefilter->settles = pattern->whole && pattern->faithful && length == pattern->length;
  prefilter->automaton.errors = prefilter->options & OPTION_TYPOS ? ERRORS_TYPOS : ERRORS_EDITS;
  spell_word(&prefilter->automaton, pattern->bytes + shift, pattern->masks + shift, length, k,
             length + k + 1);
}

// Whether a new text that is like the pattern can be scanned where it lies.
static bool scans_in_place(const Prefilter *prefilter) {
  const bool narrowed = prefilter->k < prefilter->fragments.k; // for the text in hand alone
  return !narrowed && prefilter->pattern.faithful && needs_no_packing(prefilter->options) &&
         !(prefilter->options & OPTION_CYCLIC);
}

void prefilter_aim(Prefilter *prefilter, size_t k) {
  const PackedPattern *pattern = &prefilter->pattern;
  const bool editing = (prefilter->options & OPTIONS_EDITING) && k > 0;
  prefilter->k = k;
  prefilter->kind = prefilter->in_place = PREFILTER_NONE;
  prefilter->settles = false;
  prefilter->lookahead = larger(pattern->length, 1) + (editing ? smaller(k, pattern->length) : 0);
  if (!editing && k < prefilter->probes.head_length)
    aim_probes(prefilter);
  else if (!editing || (k >= pattern->length && (pattern->whole || prefilter->study)))
    return;
  else if (k <= AUTOMATON_EDITS_MAX)
    aim_automaton(prefilter);
  else
    prefilter->kind = PREFILTER_TABLE;
  if (scans_in_place(prefilter))
    prefilter->in_place = prefilter->kind;
}
