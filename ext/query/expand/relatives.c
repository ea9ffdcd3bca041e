// Most relatives share the word's start, so they lie together in the dictionary.
#include "query/expand/relatives.h"

#include "analysis/letters.h"
#include "query/expand/forms.h"
#include "query/score/formula.h"

// In letters.
enum {
  PART_MIN = 4,       // of a compound; or one less, at the end of a long one
  INNER_PART_MIN = 5, // in its middle
  SURE_PART_MIN = 7,  // which no word contains by chance
  INFLECTION_MAX = 4, // in English
  REST_MIN = 3,       // beside a part, so that rice is not in price
};

typedef struct {
  Text word;
  size_t letters;
  Ways ways;
  bool is_in_abjad;
  bool has_forms;
  Forms forms;
} RelativeJudge;

Expansion relate_as_same(void *unused, Text text) {
  (void)unused;
  (void)text;
  return (Expansion){.likeness = 1, .relation = RELATION_SAME, .satisfies = true};
}

static bool only_finishes_syllable(Text rest) {
  Symbol symbol = 0;
  for (size_t at = 0; at < rest.size;) {
    at += read_character(rest, at, true, &symbol);
    if (!continues_letter(symbol))
      return false;
  }
  return true;
}

static size_t shared_start(Text a, Text b) {
  size_t size = 0;
  while (size < a.size && size < b.size && a.bytes[size] == b.bytes[size])
    size++;
  while (size > 0 && size < a.size && is_continuation(a.bytes[size]))
    size--;
  return size;
}

static bool is_language_sign(uint8_t byte) {
  return byte == '+' || byte == '#';
}

// An Arabic word leaves out its vowels, so it says as much as one with a letter more.
static size_t telling_letters(const RelativeJudge *judge) {
  return judge->letters + judge->is_in_abjad;
}

static bool is_sought_only_at_end(const RelativeJudge *judge) {
  return telling_letters(judge) < INNER_PART_MIN || is_digit(judge->word.bytes[0]);
}

// Where the word stands in a term that may be a compound of it, or SIZE_MAX.
static size_t offset_in_compound(const RelativeJudge *judge, Text term) {
  const Text part = judge->word;
  if (term.size <= part.size || judge->letters < PART_MIN - 1)
    return SIZE_MAX;
  const size_t last = term.size - part.size;
  if (is_digit(part.bytes[0]))
    return is_digit(term.bytes[last - 1]) && text_ends_with(term, part) ? last : SIZE_MAX;
  if (text_starts_with(term, part) && judge->letters >= PART_MIN && (judge->ways & WAY_FORMS) &&
      letters_in(text_between(term, part.size, term.size)) >= REST_MIN)
    return 0;
  const size_t head = judge->is_in_abjad           ? 1
                      : !(judge->ways & WAY_FORMS) ? 2
                      : judge->letters < PART_MIN  ? PART_MIN
                                                   : REST_MIN;
  const size_t first = after_letters(term, 0, head);
  for (size_t at = is_sought_only_at_end(judge) ? larger(first, last) : first; at <= last; at++) {
    if (term.bytes[at] == part.bytes[0] && memcmp(term.bytes + at, part.bytes, part.size) == 0)
      return at;
  }
  return SIZE_MAX;
}

static Expansion relate_as_compound(void *asked, Text text) {
  if (offset_in_compound(asked, text) == SIZE_MAX)
    return (Expansion){.relation = RELATION_NONE};
  return (Expansion){.likeness = AS_COMPOUND, .relation = RELATION_COMPOUND, .satisfies = true};
}

static Expansion relate_as_start(const RelativeJudge *judge, Text rest) {
  const bool is_finished = judge->ways & WAY_FINISHED;
  const float likeness = is_finished ? AS_FINISHED_START : AS_START;
  return (Expansion){.likeness = likeness / (1 + PER_UNTYPED * (float)letters_in(rest)),
                     .relation = RELATION_START,
                     .satisfies = !is_finished};
}

static Expansion relate_by_spelling(void *asked, Text text) {
  const RelativeJudge *judge = asked;
  const size_t shared = shared_start(judge->word, text);
  const Text rest = text_between(text, shared, text.size);
  const bool goes_on = shared == judge->word.size;
  if (goes_on && !rest.size)
    return relate_as_same(NULL, text);
  Expansion best = {.relation = RELATION_NONE};
  const bool is_start = goes_on && ((judge->ways & WAY_START) ||
                                    ((judge->ways & WAY_SYLLABLE) && only_finishes_syllable(rest)));
  // A completion weighs more than any form but the nearest.
  if (judge->has_forms &&
      (!is_start || (judge->ways & WAY_FINISHED) || rest.size <= INFLECTION_MAX))
    relate_as_form(&judge->forms, text, shared, &best);
  if (judge->has_forms && goes_on && is_language_sign(rest.bytes[0])) // Disney+
    best = (Expansion){.likeness = AS_DERIVED, .relation = RELATION_FORM};
  best.satisfies = best.relation && best.relation != RELATION_RELATIVE;
  if (is_start && !(judge->ways & WAY_FINISHED)) {
    const Expansion start = relate_as_start(judge, rest);
    return best.satisfies && best.likeness >= start.likeness ? best : start;
  }
  if (!best.satisfies && (judge->ways & WAY_COMPOUNDS) &&
      offset_in_compound(judge, text) != SIZE_MAX)
    return relate_as_compound(asked, text);
  return best.relation || !is_start ? best : relate_as_start(judge, rest);
}

static bool is_word_of_table(TermSearch *search, Text text, uint64_t least_rows) {
  return rows_with_word(search->lexicon, &search->cursor, text) >= least_rows;
}

// As starting is of start, and so no compound of star.
static bool is_english_inflection(Text term, size_t part_end) {
  EnglishStem stem;
  return term.size >= part_end + REST_MIN && english_uninflect(term, &stem) &&
         stem.size < part_end + REST_MIN;
}

// Many words contain a shorter one by chance, as support does port. So the rest must be long, or a
// word itself. English has few compounds, so there only the second proof counts.
static bool is_compound(TermSearch *search, const RelativeJudge *judge, uint32_t term) {
  enum { REST_RARER_BY = 4 };
  const Text text = lexicon_text(search->lexicon, term);
  const size_t offset = offset_in_compound(judge, text);
  if (offset == SIZE_MAX || !(judge->ways & WAY_FORMS) || judge->is_in_abjad ||
      judge->letters >= SURE_PART_MIN)
    return true;
  if (is_english_inflection(text, offset + judge->word.size))
    return false;
  const uint64_t rows = search->lexicon->terms.at[term].rows;
  const Text rest =
      offset ? text_between(text, 0, offset) : text_between(text, judge->word.size, text.size);
  const bool is_long =
      judge->letters >= PART_MIN && letters_in(rest) + (judge->letters > INNER_PART_MIN) > REST_MIN;
  const bool is_english = judge->forms.is_english && judge->forms.languages.has_english;
  if (is_long && !is_english)
    return true;
  const uint64_t least = rows / REST_RARER_BY + 1;
  const bool may_link = rest.size > REST_MIN && rest.bytes[rest.size - 1] == 's';
  return is_word_of_table(search, rest, least) ||
         (may_link && is_word_of_table(search, text_between(rest, 0, rest.size - 1), least));
}

// One that only starts with a finished word is still listed.
static void drop_false_compounds(TermSearch *search, const RelativeJudge *judge, size_t first) {
  Expansions *found = search->found;
  size_t kept = first;
  for (size_t i = first; i < found->count && host_ok(search->lexicon->host); i++) {
    Expansion expansion = found->at[i];
    const Text text = lexicon_text(search->lexicon, expansion.term);
    if (expansion.relation == RELATION_COMPOUND && !is_compound(search, judge, expansion.term)) {
      if (!(judge->ways & WAY_START) || !text_starts_with(text, judge->word))
        continue;
      expansion.relation = RELATION_START;
      expansion.satisfies = false;
      expansion.likeness *= AS_FINISHED_START / AS_COMPOUND;
    }
    search->lexicon->terms.at[expansion.term].mark = (uint32_t)kept;
    found->at[kept++] = expansion;
  }
  found->count = kept;
}

// A short word that is common would be found by chance in very many others.
static bool is_sought_in_compounds(const TermSearch *search, const RelativeJudge *judge) {
  enum { COMMON_WORD_ROWS = 1000 };
  const bool is_english =
      judge->has_forms && judge->forms.is_english && judge->forms.languages.has_english;
  if (!(judge->ways & WAY_COMPOUNDS) || judge->letters + !is_english < PART_MIN)
    return false;
  uint64_t rows = 0;
  for (size_t i = search->first_found; judge->letters <= PART_MIN && i < search->found->count;
       i++) {
    const Expansion *expansion = &search->found->at[i];
    rows +=
        expansion->relation == RELATION_SAME ? search->lexicon->terms.at[expansion->term].rows : 0;
  }
  return rows < COMMON_WORD_ROWS || is_digit(judge->word.bytes[0]);
}

static Expansion relate_as_rewritten(void *unused, Text text) {
  Expansion expansion = relate_as_same(unused, text);
  expansion.likeness = AS_REWRITTEN;
  return expansion;
}

// Returns the number without its leading zeros.
static Text find_with_other_zeros(TermSearch *search, Text number) {
  enum { ZEROS_MAX = 12 };
  uint8_t padded[ZEROS_MAX + TOKEN_SIZE_MAX];
  while (number.size > 1 && number.bytes[0] == '0')
    number = text_between(number, 1, number.size);
  memset(padded, '0', ZEROS_MAX);
  memcpy(padded + ZEROS_MAX, number.bytes, number.size);
  search->relate = relate_as_rewritten;
  for (size_t zeros = 0; zeros <= ZEROS_MAX; zeros++)
    offer_equal(search, (Text){padded + ZEROS_MAX - zeros, zeros + number.size});
  return number;
}

void find_relatives(TermSearch *search, const ParsedQuery *query, const Lookup *lookup) {
  enum { FORMS_FROM_LETTERS = 3, NUMBER_END_MIN = 4 };
  RelativeJudge judge;
  judge.word = lookup_text(query, lookup);
  judge.letters = letters_in(judge.word);
  judge.ways = lookup->ways;
  judge.is_in_abjad = is_in_abjad(judge.word);
  judge.has_forms = (lookup->ways & WAY_FORMS) && judge.letters >= FORMS_FROM_LETTERS;
  search->lookup = lookup;
  search->typed_tag = lookup_tag(query, lookup);
  search->judge = &judge;
  search->relate = relate_by_spelling;
  const size_t first = search->found->count;
  if (judge.has_forms)
    forms_of(&judge.forms, judge.word, languages_of(search->lexicon));
  for (size_t i = 0; judge.has_forms && i < judge.forms.start_count; i++)
    offer_starting(search, judge.forms.starts[i]);
  if (!judge.has_forms)
    (lookup->ways & (WAY_START | WAY_SYLLABLE) ? offer_starting : offer_equal)(search, judge.word);
  const Text bare =
      lookup->ways & WAY_ZEROS ? find_with_other_zeros(search, judge.word) : judge.word;
  judge.word = bare.size >= NUMBER_END_MIN ? bare : judge.word;
  search->relate = relate_as_compound;
  if (is_sought_in_compounds(search, &judge))
    offer_containing(search, judge.word, is_sought_only_at_end(&judge));
  if (lookup->ways & WAY_COMPOUNDS)
    drop_false_compounds(search, &judge, first);
  search->judge = NULL;
}

static Expansion relate_as_piece(void *unused, Text text) {
  (void)unused;
  (void)text;
  return (Expansion){.likeness = AS_PIECE, .relation = RELATION_PIECE};
}

void find_pieces(TermSearch *search, Text word) {
  const size_t letters = letters_in(word);
  size_t bare = word.size;
  while (bare > 1 && is_language_sign(word.bytes[bare - 1]))
    bare--;
  search->relate = relate_as_piece;
  if (bare < word.size)
    offer_equal(search, text_between(word, 0, bare));
  for (size_t piece = PART_MIN; bare == word.size && piece + REST_MIN <= letters; piece++) {
    offer_equal(search, first_letters(word, piece));
    offer_equal(search, without_letters(word, letters - piece));
  }
}
