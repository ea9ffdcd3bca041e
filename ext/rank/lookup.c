// Words with a known start are a range of the vocabulary. For the others the kernels scan it.
#include "rank/lookup.h"

#include "rank/letters.h"

void lookup_free(Lookup *lookup) {
  block_release(&lookup->cursor.block);
  pattern_free(&lookup->pattern);
  candidates_free(&lookup->candidates);
}

static void offer_word(Lookup *lookup) {
  if (vocabulary_read_entry(lookup->host, &lookup->cursor))
    lookup->offer(lookup->taker, &lookup->cursor);
}

// The words with this start, of at most `longest` bytes.
static void offer_range(Lookup *lookup, const Segment *segment, Text start, size_t longest) {
  WordCursor *cursor = &lookup->cursor;
  for (bool found = vocabulary_seek(lookup->host, cursor, segment, start);
       found && text_starts_with(cursor->word, start);
       found = vocabulary_next(lookup->host, cursor)) {
    if (cursor->word.size <= longest)
      offer_word(lookup);
    else if (longest == start.size)
      return;
  }
}

void look_up_relatives(Lookup *lookup, const Segment *segment, const Sought *sought) {
  const Text start = start_of_relatives(sought);
  const bool goes_on = sought->ways & (WAY_FORMS | WAY_START | WAY_SYLLABLE);
  offer_range(lookup, segment, start, goes_on ? WORD_SIZE_MAX : start.size);
}

// Offers the words of the cursor's block that have a candidate between two offsets: anywhere, or at
// their start.
static void offer_candidates(Lookup *lookup, Range scanned, bool at_start) {
  WordCursor *cursor = &lookup->cursor;
  Candidates *candidates = &lookup->candidates;
  candidates_start(candidates, lookup->host, &lookup->pattern.prefilter,
                   text_between(cursor->words, scanned.from, scanned.to));
  candidates->enough = MANY_HITS;
  size_t offered = 0; // the end of the last word
  for (Place place; candidates_next(candidates, &place);) {
    const size_t offset = scanned.from + place.offset;
    if (offset < offered || !vocabulary_reach(lookup->host, cursor, offset) ||
        (at_start && cursor->words.bytes + offset != cursor->word.bytes))
      continue;
    offered = cursor->next;
    offer_word(lookup);
  }
}

static void offer_containing(Lookup *lookup, const Segment *segment, Text part, bool at_end) {
  Host *host = lookup->host;
  WordCursor *cursor = &lookup->cursor;
  pattern_compile(host, &lookup->pattern, part, 0, OPTION_BYTES);
  for (size_t block = 0; vocabulary_enter_block(host, cursor, segment, block); block++) {
    for (uint64_t groups = vocabulary_groups_with(cursor, part, at_end);
         groups && vocabulary_enter_group(host, cursor, lowest_bit(groups)); groups &= groups - 1)
      offer_candidates(lookup, (Range){cursor->next, cursor->group_end}, false);
  }
}

void look_up_compounds(Lookup *lookup, const Segment *segment, const Sought *sought) {
  for (size_t letters = 1; letters < sought->letters; letters++) {
    if (!may_have_as_part(sought, letters))
      continue;
    const Text head = first_letters(sought->word, letters);
    const Text tail = without_letters(sought->word, sought->letters - letters);
    offer_range(lookup, segment, head, head.size);
    offer_range(lookup, segment, tail, tail.size);
  }
  const Inside inside = inside_compounds(sought);
  if (inside != INSIDE_NOWHERE)
    offer_containing(lookup, segment, sought->word, inside == INSIDE_AT_END);
}

static void offer_near_with_initial(Lookup *lookup, const Segment *segment, const Sought *sought) {
  Host *host = lookup->host;
  WordCursor *cursor = &lookup->cursor;
  const Text initial = first_letters(sought->word, 1);
  pattern_compile(host, &lookup->pattern, sought->word, sought->typos.query->terms[0].typos,
                  OPTION_TYPOS);
  bool found = vocabulary_seek(host, cursor, segment, initial);
  while (found && text_starts_with(cursor->word, initial)) {
    const size_t from = (size_t)(cursor->word.bytes - cursor->words.bytes);
    const size_t to = vocabulary_end_of_start(cursor, initial);
    offer_candidates(lookup, (Range){smaller(from, to), to}, true);
    found = to == cursor->words.size &&
            vocabulary_enter_block(host, cursor, segment, cursor->block_index + 1) &&
            vocabulary_next(host, cursor);
  }
}

static void offer_joined_start(Lookup *lookup, const Segment *segment, Text first, Text second) {
  uint8_t bytes[2 * WORD_SIZE_MAX];
  memcpy(bytes, first.bytes, first.size);
  memcpy(bytes + first.size, second.bytes, second.size);
  offer_range(lookup, segment, (Text){bytes, first.size + second.size}, WORD_SIZE_MAX);
}

void look_up_typos(Lookup *lookup, const Segment *segment, const Sought *sought) {
  const Text typed = sought->word;
  const Text rest = first_letters(without_letters(typed, 1), ANCHOR_LETTERS);
  offer_near_with_initial(lookup, segment, sought);
  offer_range(lookup, segment, rest, WORD_SIZE_MAX);
  offer_joined_start(lookup, segment, first_letters(rest, 1), first_letters(typed, 1));
  const uint32_t alphabet = initial_of(typed) / ALPHABET_SIZE * ALPHABET_SIZE;
  const uint32_t end = (uint32_t)smaller(alphabet + ALPHABET_SIZE, NO_CODE_POINT);
  for (uint32_t code = alphabet ? alphabet : 'a'; code < end; code++) {
    uint8_t bytes[4];
    const Text initial = {bytes, write_symbol(symbol_of(code), bytes)};
    if (!vocabulary_seek(lookup->host, &lookup->cursor, segment, initial))
      return;
    if (!text_starts_with(lookup->cursor.word, initial)) { // on to the next that a word has
      const uint32_t next = initial_of(lookup->cursor.word);
      code = next > code && next != NO_CODE_POINT ? next - 1 : code;
      continue;
    }
    offer_joined_start(lookup, segment, initial, rest);
    offer_joined_start(lookup, segment, initial, first_letters(typed, ANCHOR_LETTERS));
  }
}
