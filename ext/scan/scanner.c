// Merges the terms' candidates, and has each examined.
#include "scan/scanner.h"

// TermScan.candidate in a block that an earlier start has left, until the first find is asked for.
#define UNSCANNED (SIZE_MAX - 1)

Scanner *scanner_new(Host *host, Query *query) {
  const size_t scans = query ? query->count + query->variant_count : 0;
  Scanner *scanner =
      query ? host_zeroed(host, 1, sizeof(Scanner) + scans * sizeof(TermScan)) : NULL;
  if (scanner)
    scanner->verifier = (Verifier){.host = host, .query = query};
  else
    query_free(query);
  return scanner;
}

void scanner_free(Scanner *scanner) {
  if (!scanner)
    return;
  blocks_free(&scanner->each_blocks[0]);
  blocks_free(&scanner->each_blocks[1]);
  host_free(scanner->verifier.scratch.data);
  query_free(scanner->verifier.query);
  host_free(scanner);
}

static void next_candidate(Scanner *scanner, TermScan *scan) {
  const Block *block = &scanner->blocks->block;
  while (scan->hit == scan->hits.count && scan->next < block->starts) {
    scan->next = prefilter_scan(scanner->verifier.host, scan->prefilter, block, scan->next,
                                scanner->enough, &scan->hits);
    scan->hit = 0;
  }
  scan->candidate = scan->hit < scan->hits.count ? scan->hits.start[scan->hit++] : SIZE_MAX;
}

static ALWAYS_INLINE void scan_from(Scanner *scanner, TermScan *scan, size_t start) {
  scan->next = start;
  scan->hit = scan->hits.count = 0;
  next_candidate(scanner, scan);
}

static ALWAYS_INLINE bool load_next_block(Scanner *scanner) {
  Blocks *blocks = scanner->blocks;
  // The slack is for an automaton that has been shifted.
  const size_t lookahead =
      scanner->verifier.query->longest + AUTOMATON_LENGTH_MAX + AUTOMATON_EDITS_MAX;
  const size_t first = blocks->origin.part;
  scanner->passed += blocks->block.starts - first;
  if (!blocks_load(blocks, blocks->text.size, lookahead))
    return false;
  for (size_t i = 0; i < scanner->scan_count; i++)
    scan_from(scanner, &scanner->scans[i], first);
  return true;
}

static ALWAYS_INLINE void set_patterns(TermScan *scan, Pattern *exact, Pattern *misspelt,
                                       unsigned typos) {
  scan->exact = &exact->prefilter;
  scan->prefilter = typos ? &misspelt->prefilter : scan->exact;
}

// Many English words have ue, and need not be looked for with ü in a text that is plain ASCII.
static bool is_known_ascii(const Verifier *verifier) {
  enum { CHECKED_SIZE_MAX = 1 << 22 }; // the check cannot be interrupted
  const Text text = verifier->text;
  return text.size <= CHECKED_SIZE_MAX && host_spend(verifier->host, text.size / 32) &&
         verifier->host->kernel->is_ascii(text.bytes, text.size);
}

// Puts them after the scan of the term itself, and returns the last.
static TermScan *add_variant_scans(const Verifier *verifier, Term *term, TermScan *scan) {
  const bool is_ascii = term->has_spellings && is_known_ascii(verifier);
  Variant *variant = term->variants.each;
  // All but the last symbol is within one typo of the term, so one scan serves both.
  if (variant->left_out == 1)
    set_patterns(scan, &variant++->exact, &term->misspelt, term->typos);
  for (; variant < term->variants.each + term->variants.count; variant++) {
    if (is_ascii && (variant->needs & SPELLINGS_AS_LETTERS))
      continue;
    scan[1].term = scan->term;
    scan[1].siblings = scan->siblings + 1;
    scan[1].with_typos = scan->with_typos;
    scan[1].candidate = scan->candidate;
    set_patterns(++scan, &variant->exact, &variant->misspelt, variant->typos);
  }
  return scan;
}

void scanner_start(Scanner *scanner, Text text, size_t column, size_t first, size_t end) {
  Blocks *blocks = scanner->blocks = &scanner->each_blocks[column > 0];
  const uint8_t **packed_from = &scanner->packed_from[column > 0];
  const bool packed = *packed_from == text.bytes && blocks->text.size == text.size &&
                      blocks->block.is_last && blocks->offset == 0;
  *packed_from = text.bytes;
  scanner->verifier.text = text;
  scanner->verifier.memo.offset = 0;
  scanner->passed = 0;
  if (!packed)
    blocks_start(blocks, scanner->verifier.host, text, TERM_FOLDING);
  TermScan *scan = scanner->scans;
  for (size_t i = first; i < end; i++, scan++) {
    Term *term = &scanner->verifier.query->terms[i];
    scan->term = i;
    scan->siblings = 0;
    scan->with_typos = term->typos > 0;
    scan->candidate = packed ? UNSCANNED : SIZE_MAX;
    set_patterns(scan, &term->exact, &term->misspelt, term->typos);
    if (term->variants.count)
      scan = add_variant_scans(&scanner->verifier, term, scan);
  }
  scanner->scan_count = (size_t)(scan - scanner->scans);
  scanner->enough = end - first > 1 ? HITS_MAX / 2 : 1;
}

void scanner_forget_typos(Scanner *scanner, size_t term) {
  const TermScan *end = scanner->scans + scanner->scan_count;
  for (TermScan *scan = &scanner->scans[term - scanner->scans[0].term];
       scan < end && scan->term <= term; scan++) {
    if (scan->term < term || !scan->with_typos)
      continue;
    scan->with_typos = false;
    scan->prefilter = scan->exact;
    if (scan->candidate < UNSCANNED)
      scan_from(scanner, scan, scan->candidate);
  }
}

static bool may_follow_neighbour(const Scanner *scanner, size_t start, size_t term) {
  const Term *wanted = &scanner->verifier.query->terms[term];
  if (term == 0 || start == 0)
    return term > 0;
  const Symbol before = scanner->blocks->block.bytes[start - 1];
  const Leeway leeway = wanted->leeway[-1];
  return before == packed_byte(wanted->symbols[-1], 0) ||
         (leeway &&
          before == (leeway == LEEWAY_DROP_TAIL ? wanted->symbols[-2] : added_tail(leeway)));
}

// Whether the term or a variant may be here without typos.
static ALWAYS_INLINE bool may_be_exact(const Scanner *scanner, const TermScan *scan, size_t start) {
  for (; !needle_begins(&scan->exact->needle, block_from(&scanner->blocks->block, start)); scan--) {
    if (!scan->siblings)
      return false;
  }
  return true;
}

// Most candidates lie inside a word, where little is found but the parts of a number or of an
// identifier. This tells so cheaply for ASCII and Cyrillic.
static ALWAYS_INLINE bool is_plainly_inside(Text text, size_t offset, WordState before) {
  const Symbol first = text.bytes[offset];
  return before == IN_SPACED_WORD &&
         (first - 'a' < 26 ||
          ((first - 'A' < 26 || (first | 1) == 0xD1) && !starts_part(text, offset)));
}

// `scan` is the last of its term's that have come to this start.
static bool examine(Scanner *scanner, const TermScan *scan, size_t start, Find *find) {
  Verifier *verifier = &scanner->verifier;
  const Term *term = &verifier->query->terms[scan->term];
  const Place place = blocks_place(scanner->blocks, start);
  const WordState before =
      word_state_at(verifier->host, &verifier->memo, verifier->text, TERM_FOLDING, place);
  const bool piece_matters = may_follow_neighbour(scanner, start, scan->term);
  const bool inside = is_plainly_inside(verifier->text, place.offset, before);
  if (inside && !term->found_inside && !piece_matters)
    return false;
  find->kind = FIND_NOTHING;
  if (may_be_exact(scanner, scan, start))
    verify_exact(verifier, scan->term, place, before, find);
  if (!inside && scan->with_typos && find->kind > FIND_INSIDE)
    verify_misspelt(verifier, scan->term, place, before, find);
  find->index = scanner->passed + start;
  return find->kind < FIND_PIECE || (find->kind == FIND_PIECE && piece_matters);
}

bool scanner_next(Scanner *scanner, Find *find) {
  for (size_t i = 0; i < scanner->scan_count && scanner->scans[i].candidate == UNSCANNED; i++)
    scan_from(scanner, &scanner->scans[i], 0);
  while (host_spend(scanner->verifier.host, 16 + scanner->scan_count)) {
    // Of the terms at one place the last comes first, so it can pair with an earlier find of the
    // term before it.
    TermScan *scan = scanner->scans;
    for (TermScan *other = scan + 1; other < scanner->scans + scanner->scan_count; other++)
      scan = other->candidate <= scan->candidate ? other : scan;
    const size_t start = scan->candidate;
    if (start == SIZE_MAX) {
      if (scanner->blocks->block.is_last || !load_next_block(scanner))
        return false;
      continue;
    }
    const bool found = examine(scanner, scan, start, find);
    next_candidate(scanner, scan);
    while (scan->siblings) { // a term is examined only once at a place
      if ((--scan)->candidate == start)
        next_candidate(scanner, scan);
    }
    if (found)
      return scanner->verifier.host->status == STATUS_OK;
  }
  return false;
}
