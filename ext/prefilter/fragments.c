// Cuts the fragments, finds the next one, and weighs what that saves.
#include "prefilter/fragments.h"

enum {
  FRAGMENTS_MAX = 12, // with more, the distance table is quicker
  FRAGMENT_SIZE_MAX = 32,
  SPELLING_MAX = FRAGMENTS_MAX * FRAGMENT_SIZE_MAX,
  FRAGMENT_STEP = 1 << 15, // starts between two chances to interrupt
  // The credit is in bytes of ASCII skipped: so many pay for following up one of these.
  FRAGMENT_COST = 4096,
  FALSE_FRAGMENT_COST = 1024,
  PACKED_BYTE_WORTH = 4, // what a byte counts for if it would have needed packing
  NARROW_WORTH = 3,      // and to a kernel whose narrower vectors make the automaton dear
  SHORT_ROW_WORTH = 400, // on top of its bytes
  CREDIT_MAX = 24 * FRAGMENT_COST,
  PAUSE_AFTER_LOSS = 1 << 20,
};

// Two first bytes of UTF-8, and those between them.
typedef struct {
  uint8_t lowest;
  uint8_t highest; // 0 if there are none
} LeadRange;

struct FragmentScan {
  size_t reach;  // a match starts at most this many bytes before its whole fragment
  size_t extent; // and that fragment ends within so many bytes of the start
  size_t byte_worth;
  // Of the characters that fold into the pattern but have another size, such as ß for ss. Where one
  // occurs the scan proves nothing.
  LeadRange resized;
  Frequencies frequencies;
  size_t count; // k + 1
  Probes probes[];
};

// The start of the folded pattern in UTF-8, with masks that let each letter case agree.
typedef struct {
  uint8_t bytes[SPELLING_MAX + 4];
  uint8_t masks[SPELLING_MAX + 4];
  size_t size;
  LeadRange resized;
} Spelling;

static void allow_other_case(Spelling *spelling, Symbol cased) {
  const Text text = {spelling->bytes, spelling->size};
  uint8_t bytes[4];
  const size_t cased_size = write_symbol(cased, bytes);
  Folded folded;
  fold_symbol(cased, OPTION_NOCASE, &folded);
  Symbol symbol = 0;
  for (size_t at = 0, size = 0; at < text.size; at += size) {
    size = read_character(text, at, true, &symbol);
    for (unsigned part = 0; part < folded.count; part++) {
      if (folded.symbols[part] != symbol)
        continue;
      LeadRange *resized = &spelling->resized;
      if (folded.count > 1 || size != cased_size)
        *resized = (LeadRange){resized->highest ? resized->lowest : bytes[0], bytes[0]};
      else
        for (size_t i = 0; i < size; i++)
          spelling->masks[at + i] |= bytes[i] ^ text.bytes[at + i];
    }
  }
}

static void spell_pattern(Host *host, const Needle *needle, Spelling *spelling) {
  Reader reader;
  reader_open(&reader, host, needle->source, needle->options);
  const size_t wanted = (needle->k + 1) * FRAGMENT_SIZE_MAX;
  for (Symbol symbol = 0; spelling->size < wanted && reader_next(&reader, &symbol);)
    spelling->size += write_symbol(symbol, spelling->bytes + spelling->size);
  if (!(needle->options & OPTION_NOCASE))
    return;
  for (uint32_t code = next_cased(0); code != NO_CODE_POINT; code = next_cased(code))
    allow_other_case(spelling, symbol_of(code));
}

// Fragment `index`, in whole characters.
static Range fragment_at(const Needle *needle, const Spelling *spelling, size_t index) {
  const Text text = {spelling->bytes, spelling->size};
  const bool utf8 = reads_utf8(needle->options);
  const size_t count = needle->k + 1;
  const size_t from = character_start(text, index * text.size / count, utf8);
  size_t to = character_start(text, (index + 1) * text.size / count, utf8);
  if ((needle->options & OPTION_TYPOS) && index < needle->k && to > from)
    to = character_start(text, to - 1, utf8); // a gap, or one swap could break two fragments
  return (Range){from, to};
}

static bool needs_packing(const Host *host, const Needle *needle) {
  const size_t head = smaller(needle->source.size, HEAD_MAX);
  return reads_utf8(needle->options) && !host->kernel->is_ascii(needle->source.bytes, head);
}

static bool may_pay(const Host *host, const Needle *needle) {
  const Options options = needle->options;
  const Options refused =
      (OPTIONS_FOLDING & ~(Options)OPTION_NOCASE) | OPTION_CYCLIC | OPTION_IUPAC;
  if (needle->k >= FRAGMENTS_MAX || (options & refused))
    return false;
  // The probes are as quick, unless they need the text packed.
  return needs_packing(host, needle) || ((options & OPTIONS_EDITING) && !(options & OPTION_NOCASE));
}

static void rank_fragments(FragmentScan *scan) {
  for (Probes *probes = scan->probes; probes < scan->probes + scan->count; probes++) {
    const MaskedBytes *head = &probes->head;
    frequencies_rank(&scan->frequencies, head->byte, head->mask, probes->span, probes->offset);
    for (size_t i = 0; i < FRAGMENT_PROBES; i++) {
      probes->tried.byte[i] = head->byte[probes->offset[i]];
      probes->tried.mask[i] = head->mask[probes->offset[i]];
    }
  }
}

static FragmentScan *build_scan(Host *host, const Needle *needle) {
  const size_t k = needle->k;
  Spelling spelling = {.size = 0};
  spell_pattern(host, needle, &spelling);
  size_t span = FRAGMENT_SIZE_MAX;
  for (size_t i = 0; i <= k; i++) {
    const Range fragment = fragment_at(needle, &spelling, i);
    span = smaller(span, fragment.to - fragment.from);
  }
  FragmentScan *scan = span < FRAGMENT_PROBES || host->status != STATUS_OK
                           ? NULL
                           : host_zeroed(host, 1, sizeof *scan + (k + 1) * sizeof(Probes));
  if (!scan)
    return NULL;
  for (size_t i = 0; i <= k; i++) {
    Probes *probes = &scan->probes[i];
    const size_t from = fragment_at(needle, &spelling, i).from;
    probes->span = probes->head_length = (unsigned)span;
    probes->count = FRAGMENT_PROBES;
    probes->masked = (needle->options & OPTION_NOCASE) != 0;
    for (size_t at = 0; at < span; at++) {
      probes->head.mask[at] = spelling.masks[from + at];
      probes->head.byte[at] = spelling.bytes[from + at] | spelling.masks[from + at];
    }
    scan->reach = from + 4 * k; // each error before the fragment may add a character of four bytes
  }
  scan->count = k + 1;
  rank_fragments(scan);
  scan->extent = scan->reach + span;
  scan->resized = spelling.resized;
  scan->byte_worth = needs_packing(host, needle) ? PACKED_BYTE_WORTH : 1;
  if (host->kernel->lanes < VEC_SIZE_MAX)
    scan->byte_worth *= NARROW_WORTH;
  return scan;
}

static NEVER_INLINE bool prepare_scan(Host *host, Fragments *fragments, const Needle *needle,
                                      Text sample) {
  if (!fragments->scan && may_pay(host, needle))
    fragments->scan = build_scan(host, needle);
  FragmentScan *scan = fragments->scan;
  if (!scan) {
    fragments->paused = SIZE_MAX;
    return false;
  }
  frequencies_sample(&scan->frequencies, sample);
  if (frequencies_are_known(&scan->frequencies))
    rank_fragments(scan);
  fragments->credit = CREDIT_MAX;
  return true;
}

static void update_credit(Fragments *fragments, size_t skipped, size_t cost) {
  const FragmentScan *scan = fragments->scan;
  const size_t credit = fragments->credit + smaller(skipped, CREDIT_MAX) * scan->byte_worth;
  fragments->credit = credit < cost ? CREDIT_MAX : smaller(credit - cost, CREDIT_MAX);
  if (credit < cost)
    fragments->paused = PAUSE_AFTER_LOSS;
}

static ALWAYS_INLINE bool is_ready(const FragmentScan *scan) {
  return scan && frequencies_are_known(&scan->frequencies);
}

static ALWAYS_INLINE bool has_resized(const Kernel *kernel, const FragmentScan *scan, Text text) {
  const LeadRange resized = scan->resized;
  return resized.highest &&
         kernel->has_leads(text.bytes, text.size, resized.lowest, resized.highest);
}

bool fragments_rule_out(const Kernel *kernel, Fragments *fragments, Text text) {
  const FragmentScan *scan = fragments->scan;
  if (!is_ready(scan))
    return false;
  const size_t starts = probes_fitting(scan->probes, text.size);
  size_t false_alarms = 0;
  if (kernel->find_fragment(scan->probes, scan->count, text.bytes, 0, starts, &false_alarms) <
          starts ||
      has_resized(kernel, scan, text))
    return false;
  update_credit(fragments, text.size + SHORT_ROW_WORTH, false_alarms * FALSE_FRAGMENT_COST);
  return true;
}

Range fragments_next(Host *host, Fragments *fragments, const Needle *needle, Text text, size_t from,
                     size_t lookahead) {
  if (!is_ready(fragments->scan) &&
      !prepare_scan(host, fragments, needle, text_between(text, from, text.size)))
    return (Range){from, text.size};
  const Kernel *kernel = host->kernel;
  const FragmentScan *scan = fragments->scan;
  const size_t starts = probes_fitting(scan->probes, text.size);
  size_t false_alarms = 0;
  const size_t found = kernel->find_fragment(scan->probes, scan->count, text.bytes, from,
                                             smaller(starts, from + FRAGMENT_STEP), &false_alarms);
  const size_t seen = found >= starts ? text.size : smaller(found + scan->extent, text.size);
  if (has_resized(kernel, scan, text_between(text, from, seen))) {
    update_credit(fragments, 0,
                  FRAGMENT_COST + smaller(seen - from, CREDIT_MAX) * scan->byte_worth);
    return (Range){from, text.size};
  }
  if (LIKELY(found >= starts)) {
    update_credit(fragments, text.size - from, false_alarms * FALSE_FRAGMENT_COST);
    return (Range){text.size, text.size};
  }
  const size_t skipped = larger(found - from, scan->reach) - scan->reach;
  const size_t tail = 4 * (lookahead + 8); // a character has up to four bytes
  const bool stopped_at_one = found < from + FRAGMENT_STEP;
  update_credit(fragments, skipped,
                (stopped_at_one ? FRAGMENT_COST : 0) + false_alarms * FALSE_FRAGMENT_COST);
  const bool utf8 = reads_utf8(needle->options);
  return (Range){character_start(text, from + skipped, utf8),
                 character_start(text, smaller(found + tail, text.size), utf8)};
}
