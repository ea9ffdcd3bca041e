// Cuts the fragments, finds the next one, and keeps the account.
#include "prefilter/fragments.h"

#include "prefilter/census.h"
#include "text/reader.h"

enum {
  FRAGMENTS_MAX = 12, // with more, the distance table is quicker
  FRAGMENT_SIZE_MAX = 32,
  SPELLING_MAX = FRAGMENTS_MAX * FRAGMENT_SIZE_MAX,
  FRAGMENT_STEP = 1 << 15, // starts between two chances to interrupt
  // The account is in bytes of ASCII skipped: so many pay for following up one of these.
  FRAGMENT_COST = 4096,
  FALSE_FRAGMENT_COST = 1024,
  PACKED_BYTE_WORTH = 4, // what a byte counts for if it would have needed packing
  NARROW_WORTH = 3,      // and to a kernel whose narrower vectors make the automaton dear
  SHORT_ROW_WORTH = 400, // on top of its bytes
  CREDIT_MAX = 24 * FRAGMENT_COST,
  REST_AFTER_LOSS = 1 << 20,
};

// The first bytes of characters that fold into the pattern but have another size, such as ß for ss.
// Where one occurs the scan proves nothing.
typedef struct {
  uint8_t lowest;
  uint8_t highest; // 0 if there are none
} Strangers;

struct FragmentScan {
  size_t reach;  // a match starts at most this many bytes before its whole fragment
  size_t extent; // and that fragment ends within so many bytes of the start
  size_t credit;
  size_t byte_worth;
  Strangers strangers;
  Census census;
  Probes probes[]; // k + 1
};

// The start of the folded pattern in UTF-8, with masks that let each letter case agree.
typedef struct {
  uint8_t bytes[SPELLING_MAX + 4];
  uint8_t masks[SPELLING_MAX + 4];
  size_t size;
  Strangers strangers;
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
      Strangers *strangers = &spelling->strangers;
      if (folded.count > 1 || size != cased_size)
        *strangers = (Strangers){strangers->highest ? strangers->lowest : bytes[0], bytes[0]};
      else
        for (size_t i = 0; i < size; i++)
          spelling->masks[at + i] |= bytes[i] ^ text.bytes[at + i];
    }
  }
}

static void spell_pattern(Host *host, const Fragments *fragments, Spelling *spelling) {
  Reader reader;
  reader_open(&reader, host, fragments->source, fragments->options);
  const size_t wanted = (fragments->k + 1) * FRAGMENT_SIZE_MAX;
  for (Symbol symbol = 0; spelling->size < wanted && reader_next(&reader, &symbol);)
    spelling->size += write_symbol(symbol, spelling->bytes + spelling->size);
  if (!(fragments->options & OPTION_NOCASE))
    return;
  for (uint32_t code = next_cased(0); code != NO_CODE_POINT; code = next_cased(code))
    allow_other_case(spelling, symbol_of(code));
}

// Fragment `index`, in whole characters.
static Range fragment_at(const Fragments *fragments, const Spelling *spelling, size_t index) {
  const Text text = {spelling->bytes, spelling->size};
  const bool utf8 = reads_utf8(fragments->options);
  const size_t count = fragments->k + 1;
  const size_t from = character_start(text, index * text.size / count, utf8);
  size_t to = character_start(text, (index + 1) * text.size / count, utf8);
  if ((fragments->options & OPTION_TYPOS) && index < fragments->k && to > from)
    to = character_start(text, to - 1, utf8); // a gap, or one swap could break two fragments
  return (Range){from, to};
}

static bool needs_packing(const Host *host, const Fragments *fragments) {
  const size_t head = smaller(fragments->source.size, HEAD_MAX);
  return reads_utf8(fragments->options) && !host->kernel->is_ascii(fragments->source.bytes, head);
}

static bool may_pay(const Host *host, const Fragments *fragments) {
  const Options options = fragments->options;
  const Options refused =
      (OPTIONS_FOLDING & ~(Options)OPTION_NOCASE) | OPTION_CYCLIC | OPTION_IUPAC;
  if (fragments->k >= FRAGMENTS_MAX || (options & refused))
    return false;
  // The probes are as quick, unless they need the text packed.
  return needs_packing(host, fragments) ||
         ((options & OPTIONS_EDITING) && !(options & OPTION_NOCASE));
}

static void rank_fragments(FragmentScan *scan, size_t count) {
  for (Probes *probes = scan->probes; probes < scan->probes + count; probes++)
    census_rank(&scan->census, probes->head.byte, probes->head.mask, probes->span, probes);
}

static FragmentScan *build_scan(Host *host, const Fragments *fragments) {
  const size_t k = fragments->k;
  Spelling spelling = {.size = 0};
  spell_pattern(host, fragments, &spelling);
  size_t span = FRAGMENT_SIZE_MAX;
  for (size_t i = 0; i <= k; i++) {
    const Range fragment = fragment_at(fragments, &spelling, i);
    span = smaller(span, fragment.to - fragment.from);
  }
  FragmentScan *scan = span < FRAGMENT_PROBES || host->status != STATUS_OK
                           ? NULL
                           : host_zeroed(host, 1, sizeof *scan + (k + 1) * sizeof(Probes));
  if (!scan)
    return NULL;
  for (size_t i = 0; i <= k; i++) {
    Probes *probes = &scan->probes[i];
    const size_t from = fragment_at(fragments, &spelling, i).from;
    probes->span = probes->head_length = (unsigned)span;
    probes->count = FRAGMENT_PROBES;
    probes->masked = (fragments->options & OPTION_NOCASE) != 0;
    for (size_t at = 0; at < span; at++) {
      probes->head.mask[at] = spelling.masks[from + at];
      probes->head.byte[at] = spelling.bytes[from + at] | spelling.masks[from + at];
    }
    scan->reach = from + 4 * k; // each error before the fragment may add a character of four bytes
  }
  rank_fragments(scan, k + 1);
  scan->extent = scan->reach + span;
  scan->strangers = spelling.strangers;
  scan->credit = CREDIT_MAX;
  scan->byte_worth = needs_packing(host, fragments) ? PACKED_BYTE_WORTH : 1;
  if (host->kernel->lanes < VEC_SIZE_MAX)
    scan->byte_worth *= NARROW_WORTH;
  return scan;
}

static NEVER_INLINE bool prepare_scan(Host *host, Fragments *fragments, Text sample) {
  if (!fragments->scan && may_pay(host, fragments))
    fragments->scan = build_scan(host, fragments);
  FragmentScan *scan = fragments->scan;
  if (!scan) {
    fragments->rest = SIZE_MAX;
    return false;
  }
  census_take(&scan->census, sample);
  if (census_is_complete(&scan->census))
    rank_fragments(scan, fragments->k + 1);
  return true;
}

static void keep_account(Fragments *fragments, size_t skipped, size_t cost) {
  FragmentScan *scan = fragments->scan;
  const size_t credit = scan->credit + smaller(skipped, CREDIT_MAX) * scan->byte_worth;
  scan->credit = credit < cost ? CREDIT_MAX : smaller(credit - cost, CREDIT_MAX);
  if (credit < cost)
    fragments->rest = REST_AFTER_LOSS;
}

static ALWAYS_INLINE bool is_ready(const FragmentScan *scan) {
  return scan && census_is_complete(&scan->census);
}

static ALWAYS_INLINE bool has_strangers(const Kernel *kernel, const FragmentScan *scan, Text text) {
  const Strangers strangers = scan->strangers;
  return strangers.highest &&
         kernel->has_leads(text.bytes, text.size, strangers.lowest, strangers.highest);
}

bool fragments_rule_out(const Kernel *kernel, Fragments *fragments, Text text) {
  const FragmentScan *scan = fragments->scan;
  if (!is_ready(scan))
    return false;
  const size_t starts = probes_fitting(scan->probes, text.size);
  size_t misled = 0;
  if (kernel->find_fragment(scan->probes, fragments->k + 1, text.bytes, 0, starts, &misled) <
          starts ||
      has_strangers(kernel, scan, text))
    return false;
  keep_account(fragments, text.size + SHORT_ROW_WORTH, misled * FALSE_FRAGMENT_COST);
  return true;
}

Range fragments_next(Host *host, Fragments *fragments, Text text, size_t from, size_t lookahead) {
  if (!is_ready(fragments->scan) &&
      !prepare_scan(host, fragments, text_between(text, from, text.size)))
    return (Range){from, text.size};
  const Kernel *kernel = host->kernel;
  const FragmentScan *scan = fragments->scan;
  const size_t starts = probes_fitting(scan->probes, text.size);
  size_t misled = 0;
  const size_t found = kernel->find_fragment(scan->probes, fragments->k + 1, text.bytes, from,
                                             smaller(starts, from + FRAGMENT_STEP), &misled);
  const size_t seen = found >= starts ? text.size : smaller(found + scan->extent, text.size);
  if (has_strangers(kernel, scan, text_between(text, from, seen))) {
    keep_account(fragments, 0, FRAGMENT_COST + smaller(seen - from, CREDIT_MAX) * scan->byte_worth);
    return (Range){from, text.size};
  }
  if (LIKELY(found >= starts)) {
    keep_account(fragments, text.size - from, misled * FALSE_FRAGMENT_COST);
    return (Range){text.size, text.size};
  }
  const size_t skipped = larger(found - from, scan->reach) - scan->reach;
  const size_t tail = 4 * (lookahead + 8); // a character has up to four bytes
  const bool stopped_at_one = found < from + FRAGMENT_STEP;
  keep_account(fragments, skipped,
               (stopped_at_one ? FRAGMENT_COST : 0) + misled * FALSE_FRAGMENT_COST);
  const bool utf8 = reads_utf8(fragments->options);
  return (Range){character_start(text, from + skipped, utf8),
                 character_start(text, smaller(found + tail, text.size), utf8)};
}
