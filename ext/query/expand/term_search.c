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
      (expansion->relation >= RELATION_TYPO && !is_signed_term(search->cursor.text, tag)))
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

// The terms with this start, of at most `longest` bytes. Returns whether a term follows them.
static bool offer_range(TermSearch *search, const Segment *segment, Text start, size_t longest) {
  Host *host = search->lexicon->host;
  TermCursor *cursor = &search->cursor;
  const uint64_t first_bytes =
      start.size < 8 ? load_few(start.bytes, start.size) : load_word(start.bytes);
  const size_t least = search->sizes.from;
  const size_t spread = search->sizes.to ? search->sizes.to - least : TOKEN_SIZE_MAX + 1;
  bool found = dictionary_seek(host, cursor, segment, start);
  for (;
       found && cursor->text.size <= longest && term_starts_with(cursor->text, start, first_bytes);
       found = dictionary_next(host, cursor)) {
    if (cursor->text.size - least < spread)
      offer_term(search);
  }
  return found;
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

// Offers the terms of the cursor's block that have the part between two offsets.
static void offer_candidates(TermSearch *search, Range scanned) {
  Host *host = search->lexicon->host;
  TermCursor *cursor = &search->cursor;
  Candidates *candidates = &search->candidates;
  candidates_start(candidates, host, &search->pattern.prefilter,
                   text_between(cursor->texts, scanned.from, scanned.to));
  candidates->enough = MANY_HITS;
  size_t offered = 0; // the end of the last term
  for (Place place; candidates_next(candidates, &place);) {
    const size_t offset = scanned.from + place.offset;
    if (offset < offered || !dictionary_reach(host, cursor, offset))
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
    offer_candidates(search, (Range){cursor->next, end});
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

// A start of up to three parts. One letter takes at most four bytes.
typedef struct {
  uint8_t bytes[TOKEN_SIZE_MAX + 8];
} Start;

static Text start_of(Start *start, Text first, Text second, Text third) {
  memcpy(start->bytes, first.bytes, first.size);
  memcpy(start->bytes + first.size, second.bytes, second.size);
  memcpy(start->bytes + first.size + second.size, third.bytes, third.size);
  return (Text){start->bytes, first.size + second.size + third.size};
}

// The terms that start with the head, any one letter, and the tail. Each seek tells which letter
// is the next that a term has there.
static void offer_around_letter(TermSearch *search, const Segment *segment, Text head, Range codes,
                                Text tail) {
  TermCursor *cursor = &search->cursor;
  for (size_t code = codes.from; code < codes.to; code++) {
    uint8_t letter[4];
    Start start;
    const Text sought = start_of(
        &start, head, (Text){letter, write_symbol(symbol_of((uint32_t)code), letter)}, tail);
    if (!offer_range(search, segment, sought, TOKEN_SIZE_MAX) ||
        !text_starts_with(cursor->text, head))
      return;
    const uint32_t next = cursor->text.size > head.size
                              ? initial_of(text_between(cursor->text, head.size, cursor->text.size))
                              : 0;
    code = next > code ? next - 1 : code;
  }
}

static Range alphabet_of(Text word) {
  enum { ALPHABET_SIZE = 128 };
  const uint32_t first = initial_of(word) / ALPHABET_SIZE * ALPHABET_SIZE;
  return first < 0x280 ? (Range){'a', 0x250}
                       : (Range){first, smaller(first + ALPHABET_SIZE, NO_CODE_POINT)};
}

// After each of these two typos, so many letters must be right.

// The letter is one too many, or swapped with the next.
static void offer_without_letter(TermSearch *search, const Segment *segment, Text word,
                                 size_t letter, size_t right) {
  const Text head = first_letters(word, letter);
  const Text after = without_letters(word, letter + 1);
  Start start;
  offer_range(search, segment, start_of(&start, head, text_of(""), first_letters(after, right)),
              TOKEN_SIZE_MAX);
  const Text swapped = start_of(&start, head, first_letters(after, 1),
                                first_letters(without_letters(word, letter), 1));
  offer_range(search, segment,
              start_of(&(Start){{0}}, swapped,
                       first_letters(without_letters(after, 1), right - smaller(right, 2)),
                       text_of("")),
              TOKEN_SIZE_MAX);
}

// It is wrong, or comes after one that was left out.
static void offer_with_other_letter(TermSearch *search, const Segment *segment, Text word,
                                    size_t letter, size_t right) {
  const Text head = first_letters(word, letter);
  const Text rest = without_letters(word, letter);
  offer_around_letter(search, segment, head, alphabet_of(rest),
                      first_letters(without_letters(rest, 1), right));
  offer_around_letter(search, segment, head, alphabet_of(rest), first_letters(rest, right));
}

// The signature finds the rest of a word at once, if that is long enough to be rare.
void offer_near(TermSearch *search, Text word, unsigned typos, bool as_start) {
  enum { WATCHED_LETTERS = 3, HEAD_LETTERS = 2, SIGNED_REST_MIN = 4 };
  const size_t watched = smaller(letters_in(word) - 1, WATCHED_LETTERS);
  const Text rest = without_letters(word, HEAD_LETTERS);
  const bool at_end = typos == 1 && !as_start;
  const bool is_signed = letters_in(rest) + at_end > SIGNED_REST_MIN;
  if (is_signed)
    offer_containing(search, rest, at_end);
  const Segment *segment = NULL;
  for (search->segment = 0; (segment = searched_segment(search)); search->segment++) {
    for (size_t letter = 0; letter < watched; letter++) {
      const size_t right = typos > 1 ? WATCHED_LETTERS - letter : TOKEN_SIZE_MAX;
      offer_without_letter(search, segment, word, letter, right);
      if (!is_signed || letter >= HEAD_LETTERS)
        offer_with_other_letter(search, segment, word, letter, right);
    }
    offer_range(search, segment, first_letters(word, watched), TOKEN_SIZE_MAX);
  }
}
