// Turns a pattern into probes or an automaton.
#include "prefilter/prefilter.h"

enum {
  // A pattern that serves a few short rows never gets as far as a study.
  STUDY_AFTER = 16384,
  STUDIED_LENGTH_MAX = 1 << 18,
  ALARMS_FORGIVEN = 4 * DEAR_ALARM,
};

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

// The automaton pays for each distinct letter, and the probes for each position. So it is the
// quicker for DNA, once the pattern has met enough text to be worth the spelling.
static const Automaton *probes_as_automaton(Prefilter *prefilter) {
  enum { FEWEST_PROBES = 7 };
  const Probes *probes = &prefilter->probes;
  Automaton *automaton = &prefilter->automaton;
  if (!prefilter->study || probes->count < FEWEST_PROBES || !probes->misses ||
      probes->misses > AUTOMATON_EDITS_MAX)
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

// Call with the head filled in.
static void start_prefilter(Prefilter *prefilter, Text source, Options options, size_t k) {
  Probes *probes = &prefilter->probes;
  prefilter->pattern.bytes = probes->head.byte;
  prefilter->pattern.masks = probes->head.mask;
  prefilter->pattern.length = probes->head_length;
  probes->tried = probes->head;
  probes->reads_utf8 = reads_utf8(options);
  for (uint32_t i = 0; i < probes->head_length; i++)
    probes->offset[i] = i;
  prefilter->source = source;
  prefilter->options = options;
  prefilter->margin = k ? 6 : 4;
  prefilter->scanned = prefilter->alarms = prefilter->counted = 0;
  prefilter->shift = prefilter->lessons = 0;
  prefilter->review_at = STUDY_AFTER;
  prefilter->narrow_after = TRIAL_STARTS;
  prefilter->patience = ALARMS_FORGIVEN;
  fragments_start(&prefilter->fragments, source, options, k);
  prefilter_aim(prefilter, k);
}

void prefilter_for_bytes(Prefilter *prefilter, Text source) {
  Probes *probes = &prefilter->probes;
  probes->head_length = (unsigned)smaller(source.size, HEAD_MAX);
  probes->masked = false;
  memcpy(probes->head.byte, source.bytes, probes->head_length);
  memset(probes->head.mask, 0, HEAD_MAX);
  prefilter->pattern.whole = source.size <= HEAD_MAX;
  prefilter->pattern.faithful = true;
  start_prefilter(prefilter, source, OPTION_BYTES, 0);
}

static void pack_symbol(Prefilter *prefilter, Symbol symbol, Options options, uint8_t *byte,
                        uint8_t *mask) {
  *byte = packed_byte(symbol, options);
  *mask = packed_mask(symbol, options);
  prefilter->probes.masked |= *mask != 0;
  prefilter->pattern.faithful &= packs_faithfully(symbol, options);
}

void prefilter_for_symbols(Prefilter *prefilter, Text source, Options options, size_t k,
                           const Symbol *head, size_t length, bool whole) {
  Probes *probes = &prefilter->probes;
  probes->head_length = (unsigned)length;
  probes->masked = false;
  prefilter->pattern.whole = whole;
  prefilter->pattern.faithful = true;
  for (size_t i = 0; i < length; i++)
    pack_symbol(prefilter, head[i], options, &probes->head.byte[i], &probes->head.mask[i]);
  start_prefilter(prefilter, source, options, k);
}

bool prefilter_study(Host *host, Prefilter *prefilter) {
  if (prefilter->study)
    return true;
  // Folding seldom lengthens a pattern, and the first part of one serves too.
  const size_t room =
      prefilter->pattern.whole ? 0 : smaller(prefilter->source.size + HEAD_MAX, STUDIED_LENGTH_MAX);
  Study *study = host_zeroed(host, 1, sizeof(Study) + 2 * room);
  if (!study || !room)
    return (prefilter->study = study) != NULL;
  Reader reader;
  reader_open(&reader, host, prefilter->source, prefilter->options);
  Symbol symbol = 0;
  size_t length = 0;
  for (; length < room && reader_next(&reader, &symbol); length++)
    pack_symbol(prefilter, symbol, reader.options, &study->bytes[length],
                &study->bytes[room + length]);
  const bool whole = !reader_next(&reader, &symbol);
  if (host->status != STATUS_OK) {
    host_free(study);
    return false;
  }
  prefilter->study = study;
  prefilter->pattern = (PackedPattern){study->bytes, study->bytes + room, length, whole,
                                       prefilter->pattern.faithful};
  prefilter->patience += 4 * length; // a review reads the whole pattern
  prefilter_aim(prefilter, prefilter->k);
  return true;
}

void prefilter_free(Prefilter *prefilter) {
  fragments_free(&prefilter->fragments);
  if (!prefilter->study)
    return;
  host_free(prefilter->table);
  host_free(prefilter->study);
  prefilter->table = NULL;
  prefilter->study = NULL;
}

size_t prefilter_pass_all(const Block *block, size_t from, Hits *hits) {
  enum { STEP = 32 };
  hits->count = smaller(block->starts - from, STEP);
  for (size_t i = 0; i < hits->count; i++)
    hits->start[i] = (uint32_t)(from + i);
  return from + hits->count;
}

// The automaton's word stands `shift` symbols after a match's start, give or take k. So a place of
// the word speaks for 2k + 1 starts, and a start is done with once all its places have been tried.
size_t prefilter_scan_shifted(const Kernel *kernel, const Prefilter *prefilter, const Block *block,
                              size_t from, size_t to, Hits *hits) {
  const size_t k = prefilter->k;
  const size_t nearest = prefilter->shift - smaller(k, prefilter->shift);
  const size_t farthest = prefilter->shift + k;
  const size_t end = smaller(to + farthest, block->length);
  Hits places;
  const size_t tried = kernel->find_word(&prefilter->automaton, block->bytes, block->length,
                                         smaller(from + nearest, end), end, 1, &places);
  const size_t next = tried == end ? to : tried - farthest;
  hits->alarms = places.alarms;
  hits->suspect = places.count ? places.start[0] - nearest : 0;
  size_t start = from;
  for (size_t i = 0; i < places.count; i++) {
    start = larger(start + farthest, places.start[i]) - farthest;
    for (; start + nearest <= places.start[i] && start < next; start++)
      hits->start[hits->count++] = (uint32_t)start;
  }
  return next;
}
