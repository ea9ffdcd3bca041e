// Terms with a known start are a range of the dictionary. For the others the kernels scan it.
#include "query/expand/term_search.h"

#include "analysis/letters.h"
#include "index/signature.h"
#include "query/score/formula.h"

void term_search_free(TermSearch *search) {
  block_release(&search->cursor.block);
  pattern_free(&search->pattern);
  candidates_free(&search->candidates);
}

void add_expansion(TermSearch *search, Expansion expansion) {
  Expansions *found = search->found;
  if (expansion.term == NO_TERM)
    return;
  uint32_t *mark = &search->lexicon->terms.at[expansion.term].mark;
  if (*mark >= search->first_found && *mark < found->count &&
      found->at[*mark].term == expansion.term) {
    const Expansion earlier = found->at[*mark];
    const bool is_better = expansion.satisfies != earlier.satisfies
                               ? expansion.satisfies
                               : expansion.likeness > earlier.likeness;
    found->at[*mark] = is_better ? expansion : earlier;
    found->at[*mark].is_joined = expansion.is_joined || earlier.is_joined;
    return;
  }
  Expansion *added = LIST_EXTEND(search->lexicon->host, found, 1);
  if (!added)
    return;
  *added = expansion;
  *mark = (uint32_t)found->count - 1;
}

// Signs that were typed against a word must stand so in the row too.
static bool signs_agree(Tag typed, Tag tag) {
  return !(typed & ~tag & (typed & TAG_BEFORE_WORD ? TAG_BEFORE_WORD : TAG_AFTER_WORD));
}

// What the term's tag takes off its likeness. 0 if it rules the term out.
static float likeness_of_tag(const TermSearch *search, Expansion *expansion) {
  const Lookup *lookup = search->lookup;
  const Tag typed = search->typed_tag;
  const Tag tag = search->cursor.tag;
  if (tag & TAG_SIGNS) {
    expansion->is_as_typed = true;
    return (typed & TAG_SIGNS) && signs_agree(typed, tag) ? 1 : 0;
  }
  const bool is_rewritten = tag & ~typed & (lookup->is_joined ? TAG_PART : TAG_PART | TAG_JOINED);
  const bool is_other_script = (typed ^ tag) & TAG_TRADITIONAL;
  if (((is_rewritten || is_other_script) && !(lookup->ways & WAY_PARTS)) ||
      (lookup->is_shortened && !(tag & TAG_SPELLABLE)) ||
      (expansion->relation >= RELATION_COMPOUND && !is_signed_term(search->cursor.text, tag)))
    return 0;
  const bool is_same = expansion->relation == RELATION_SAME;
  expansion->is_as_typed = is_same && !is_rewritten && expansion->likeness * lookup->likeness >= 1;
  const bool has_other_accents = is_same && !lookup->is_shortened && ((typed ^ tag) & TAG_ACCENTS);
  return (is_rewritten ? AS_REWRITTEN : 1) * (is_other_script ? OTHER_SCRIPT : 1) *
         (!has_other_accents    ? 1
          : typed & TAG_ACCENTS ? OTHER_ACCENTS
                                : UNTYPED_ACCENTS);
}

static void offer_term(TermSearch *search) {
  Expansion expansion = search->relate(search->judge, search->cursor.text);
  if (!expansion.relation || !dictionary_read_entry(search->lexicon->host, &search->cursor))
    return;
  expansion.likeness *= likeness_of_tag(search, &expansion) * search->lookup->likeness;
  expansion.is_joined = search->lookup->is_joined;
  if (expansion.likeness <= 0)
    return;
  expansion.term = lexicon_add(search->lexicon, search->segment, &search->cursor, search->column);
  add_expansion(search, expansion);
}

static const Segment *searched_segment(const TermSearch *search) {
  const Lexicon *lexicon = search->lexicon;
  return search->segment < lexicon->snapshot->count && host_ok(lexicon->host)
             ? lexicon->snapshot->views[search->segment].segment
             : NULL;
}

// For the terms of a block, after whose end eight bytes can be read.
static ALWAYS_INLINE bool term_starts_with(Text term, Text start, uint64_t first_bytes) {
  return term.size >= start.size &&
         (load_word(term.bytes) & low_bits(8 * start.size)) == first_bytes &&
         (start.size <= 8 || text_starts_with(term, start));
}

// The terms with this start, of at most `longest` bytes.
static void offer_range(TermSearch *search, const Segment *segment, Text start, size_t longest) {
  Host *host = search->lexicon->host;
  TermCursor *cursor = &search->cursor;
  const uint64_t first_bytes =
      start.size < 8 ? load_few(start.bytes, start.size) : load_word(start.bytes);
  for (bool found = dictionary_seek(host, cursor, segment, start);
       found && cursor->text.size <= longest && term_starts_with(cursor->text, start, first_bytes);
       found = dictionary_next(host, cursor))
    offer_term(search);
}

void offer_equal(TermSearch *search, Text text) {
  const Segment *segment = NULL;
  for (search->segment = 0; (segment = searched_segment(search)); search->segment++)
    offer_range(search, segment, text, text.size);
}

void offer_starting(TermSearch *search, Text start) {
  const Segment *segment = NULL;
  for (search->segment = 0; (segment = searched_segment(search)); search->segment++)
    offer_range(search, segment, start, TOKEN_SIZE_MAX);
}

// Offers the terms of the cursor's block that have a candidate between two offsets: anywhere, or at
// their start.
static void offer_candidates(TermSearch *search, Range scanned, bool at_start) {
  Host *host = search->lexicon->host;
  TermCursor *cursor = &search->cursor;
  Candidates *candidates = &search->candidates;
  candidates_start(candidates, host, &search->pattern.prefilter,
                   text_between(cursor->texts, scanned.from, scanned.to));
  candidates->enough = MANY_HITS;
  size_t offered = 0; // the end of the last term
  for (Place place; candidates_next(candidates, &place);) {
    const size_t offset = scanned.from + place.offset;
    if (offset < offered || !dictionary_reach(host, cursor, offset) ||
        (at_start && cursor->texts.bytes + offset != cursor->text.bytes))
      continue;
    offered = cursor->next;
    offer_term(search);
  }
}

// From the first of some groups of a block to the last.
static void offer_in_groups(TermSearch *search, const Segment *segment, size_t block,
                            unsigned groups, Text part) {
  Host *host = search->lexicon->host;
  TermCursor *cursor = &search->cursor;
  if (!dictionary_enter_block(host, cursor, segment, block))
    return;
  groups &= (unsigned)low_bits(cursor->groups);
  if (!groups || !dictionary_enter_group(host, cursor, bit_length(groups) - 1))
    return;
  const size_t end = cursor->group_end;
  if (!search->is_compiled)
    pattern_compile(host, &search->pattern, part, 0, OPTION_BYTES);
  search->is_compiled = true;
  if (dictionary_enter_group(host, cursor, lowest_bit(groups)) && cursor->next < end)
    offer_candidates(search, (Range){cursor->next, end}, false);
}

void offer_containing(TermSearch *search, Text part, bool at_end) {
  Host *host = search->lexicon->host;
  const Segment *segment = NULL;
  uint8_t groups[BLOCKS_PER_STRIPE + 8];
  search->is_compiled = false;
  for (search->segment = 0; (segment = searched_segment(search)); search->segment++) {
    for (size_t stripe = 0, width = 0;
         (width = signature_find(host, segment, stripe, part, at_end, groups)); stripe++) {
      for (size_t block = 0; block < width; block++) {
        while (block + 8 < width && !load_word(groups + block))
          block += 8;
        if (groups[block])
          offer_in_groups(search, segment, stripe * BLOCKS_PER_STRIPE + block, groups[block], part);
      }
    }
  }
}

static void offer_near_with_initial(TermSearch *search, const Segment *segment, Text initial) {
  Host *host = search->lexicon->host;
  TermCursor *cursor = &search->cursor;
  bool found = dictionary_seek(host, cursor, segment, initial);
  while (found && text_starts_with(cursor->text, initial)) {
    const size_t from = (size_t)(cursor->text.bytes - cursor->texts.bytes);
    const size_t to = dictionary_end_of_start(cursor, initial);
    offer_candidates(search, (Range){smaller(from, to), to}, true);
    found = to == cursor->texts.size &&
            dictionary_enter_block(host, cursor, segment, cursor->block_index + 1) &&
            dictionary_next(host, cursor);
  }
}

static void offer_joined_start(TermSearch *search, const Segment *segment, Text first,
                               Text second) {
  uint8_t bytes[2 * TOKEN_SIZE_MAX];
  memcpy(bytes, first.bytes, first.size);
  memcpy(bytes + first.size, second.bytes, second.size);
  offer_range(search, segment, (Text){bytes, first.size + second.size}, TOKEN_SIZE_MAX);
}

// The first letter is one too many, swapped with the second, wrong, or left out.
static void offer_near_with_other_initial(TermSearch *search, const Segment *segment, Text word) {
  const Text rest = first_letters(without_letters(word, 1), ANCHOR_LETTERS);
  offer_range(search, segment, rest, TOKEN_SIZE_MAX);
  offer_joined_start(search, segment, first_letters(rest, 1), first_letters(word, 1));
  const uint32_t alphabet = initial_of(word) / ALPHABET_SIZE * ALPHABET_SIZE;
  const uint32_t end = (uint32_t)smaller(alphabet + ALPHABET_SIZE, NO_CODE_POINT);
  for (uint32_t code = alphabet ? alphabet : 'a'; code < end; code++) {
    uint8_t bytes[4];
    const Text initial = {bytes, write_symbol(symbol_of(code), bytes)};
    if (!dictionary_seek(search->lexicon->host, &search->cursor, segment, initial))
      return;
    if (!text_starts_with(search->cursor.text, initial)) { // on to the next that a term has
      const uint32_t next = initial_of(search->cursor.text);
      code = next > code && next != NO_CODE_POINT ? next - 1 : code;
      continue;
    }
    offer_joined_start(search, segment, initial, rest);
    offer_joined_start(search, segment, initial, first_letters(word, ANCHOR_LETTERS));
  }
}

void offer_near(TermSearch *search, Text word, unsigned typos) {
  const Segment *segment = NULL;
  pattern_compile(search->lexicon->host, &search->pattern, word, typos, OPTION_TYPOS);
  for (search->segment = 0; (segment = searched_segment(search)); search->segment++) {
    offer_near_with_initial(search, segment, first_letters(word, 1));
    offer_near_with_other_initial(search, segment, word);
  }
}
