// Chooses among the probes, the automaton and the distance table, and sets up the first two.
#include "prefilter/strategy.h"

static void set_width(Strategy *strategy, size_t fewest, size_t extra, size_t most) {
  strategy->width = smaller(fewest + extra, most);
  strategy->extra_width = strategy->width - smaller(fewest, most);
}

// `span` is the most bytes that the automaton reads from a start on.
static void set_word(Automaton *automaton, const uint8_t *bytes, const uint8_t *masks,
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
// it is the quicker for DNA and few misses, except with vectors of 32 bytes. NULL where it is not.
static const Automaton *probes_as_automaton(const Kernel *kernel, const Probes *probes,
                                            Automaton *automaton) {
  enum { FEWEST_PROBES = 7, MOST_MISSES = 3 };
  if (kernel->lanes == 32 || probes->count < FEWEST_PROBES || !probes->misses ||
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
  set_word(automaton, probes->tried.byte, probes->tried.mask, probes->count, probes->misses, span);
  return 2 * automaton->letters <= probes->count ? automaton : NULL;
}

static void use_probes(Strategy *strategy, const Kernel *kernel, const Needle *needle,
                       const Selection *selection) {
  Probes *probes = &strategy->probes;
  set_width(strategy, strategy->k + 2, selection->extra_width, needle_head_length(needle));
  probes->count = (unsigned)strategy->width;
  probes->misses = (unsigned)strategy->k;
  probes->span = probes->head_length = (unsigned)needle_head_length(needle);
  probes->masked = needle->masked;
  probes->tries_all = probes->count == needle->length;
  probes->reads_utf8 = reads_utf8(needle->options);
  probes->head = needle->head;
  for (uint32_t i = 0; i < probes->count; i++) {
    const uint32_t offset = probes->offset[i] = selection->ordered ? selection->order[i] : i;
    probes->tried.byte[i] = needle->bytes[offset];
    probes->tried.mask[i] = needle->masks[offset];
    probes->span = larger(probes->span, (size_t)offset + 1);
  }
  // A needle that has met little text is not worth more setting up.
  probes->automaton =
      selection->ordered ? probes_as_automaton(kernel, probes, &strategy->automaton) : NULL;
  strategy->method = METHOD_PROBES;
  strategy->lookahead = probes->span;
  strategy->conclusive = needle_is_all_head(needle) && needle->lossless;
}

static void use_automaton(Strategy *strategy, const Needle *needle, const Selection *selection) {
  const size_t k = strategy->k;
  const size_t widest = smaller(needle->length, AUTOMATON_LENGTH_MAX);
  set_width(strategy, 2 * k + 1, selection->extra_width, widest);
  const size_t width = strategy->width;
  const size_t shift = strategy->shift = smaller(selection->shift, needle->length - width);
  strategy->method = METHOD_AUTOMATON;
  strategy->lookahead = shift + widest + 2 * k;
  strategy->automaton.errors = needle->options & OPTION_TYPOS ? ERRORS_TYPOS : ERRORS_EDITS;
  set_word(&strategy->automaton, needle->bytes + shift, needle->masks + shift, width, k,
           width + k + 1);
}

void strategy_choose(Strategy *strategy, const Kernel *kernel, const Needle *needle,
                     const Selection *selection, size_t k) {
  const bool editing = (needle->options & OPTIONS_EDITING) && k > 0;
  strategy->k = k;
  strategy->conclusive = false;
  strategy->lookahead = larger(needle->length, 1) + (editing ? smaller(k, needle->length) : 0);
  if (editing ? k >= needle->length && needle_is_read(needle) : k >= needle_head_length(needle))
    strategy->method = METHOD_NONE;
  else if (!editing)
    use_probes(strategy, kernel, needle, selection);
  else if (k <= AUTOMATON_EDITS_MAX)
    use_automaton(strategy, needle, selection);
  else
    strategy->method = METHOD_TABLE;
  // A lowered k is left over from the last text, and so must not decide about the next.
  const bool in_place = k == needle->k && needle->lossless && needs_no_packing(needle->options) &&
                        !(needle->options & OPTION_CYCLIC);
  strategy->in_place = in_place ? strategy->method : METHOD_NONE;
}
