// Forms of a word share most of their start, in most languages, and compounds hold their parts.
#include "rank/likeness.h"

#include "rank/letters.h"
#include "rank/weights.h"

// In letters.
enum {
  STEM_MIN = 4,       // or one less, where the endings are short too
  ENDING_MAX = 4,     // of the typed word; the other's may have one more
  PART_MIN = 4,       // of a compound; or one less, at the end of a long one
  INNER_PART_MIN = 5, // in its middle
  HEAD_MIN = 2,       // before a part, so that rice is not in price
};

Sought sought_for(const Request *request, const Wording *wording) {
  const Text word = wording_text(request, wording);
  return (Sought){.word = word,
                  .tag = request->words.words.at[wording->word].tag,
                  .wording = wording,
                  .ways = wording->ways,
                  .letters = letters_in(word),
                  .credit = is_in_abjad(word)};
}

static double likeness_of_tags(const Sought *sought, WordTag tag) {
  const WordTag typed = sought->tag;
  const double shape =
      (tag & ~typed & TAG_PART ? AS_REWRITTEN : 1) *
      (tag & ~typed & TAG_JOINED && !sought->wording->is_joined ? AS_REWRITTEN : 1);
  if ((typed & TAG_SIGNS) == (tag & TAG_SIGNS) || sought->wording->is_shortened)
    return shape;
  return shape * (typed & TAG_SIGNS ? OTHER_ACCENTS : UNTYPED_ACCENTS);
}

static double likeness_as_form(const Sought *sought, size_t stem, size_t other_ending) {
  const size_t ending = sought->letters - stem;
  const bool short_stem = stem + sought->credit < STEM_MIN;
  if (stem < STEM_MIN - 1 || ending > ENDING_MAX || other_ending > ENDING_MAX + 1 ||
      (short_stem && (smaller(ending, other_ending) > 1 || larger(ending, other_ending) > 3)))
    return 0;
  double likeness = short_stem ? SHORT_STEM : 1;
  for (size_t i = 0; i < ending + other_ending; i++)
    likeness *= PER_LETTER;
  return likeness;
}

Text start_of_relatives(const Sought *sought) {
  if (!(sought->ways & WAY_FORMS))
    return sought->word;
  const bool short_stem = sought->letters <= STEM_MIN - 1 + 3 || sought->credit;
  const size_t stem = sought->letters - smaller(sought->letters, ENDING_MAX);
  return first_letters(sought->word, larger(stem, STEM_MIN - short_stem));
}

Inside inside_compounds(const Sought *sought) {
  const size_t letters = sought->letters + sought->credit;
  if (!(sought->ways & WAY_COMPOUNDS) || sought->letters < PART_MIN - 1)
    return INSIDE_NOWHERE;
  return letters < INNER_PART_MIN || is_digit(sought->word.bytes[0]) ? INSIDE_AT_END
                                                                     : INSIDE_ANYWHERE;
}

bool may_have_as_part(const Sought *sought, size_t letters) {
  return (sought->ways & WAY_FORMS) && (sought->ways & WAY_COMPOUNDS) && letters >= PART_MIN &&
         letters + HEAD_MIN <= sought->letters;
}

static bool is_inside(const Sought *sought, Text word) {
  const Inside inside = inside_compounds(sought);
  const Text part = sought->word;
  const size_t head = sought->letters + sought->credit < PART_MIN ? PART_MIN : HEAD_MIN;
  const Text rest = without_letters(word, head - sought->credit);
  if (inside != INSIDE_ANYWHERE)
    return inside == INSIDE_AT_END && text_ends_with(rest, part);
  for (size_t at = 0; at + part.size <= rest.size; at++) {
    if (rest.bytes[at] == part.bytes[0] && memcmp(rest.bytes + at, part.bytes, part.size) == 0)
      return true;
  }
  return false;
}

static bool is_compound(const Sought *sought, Text word, WordTag tag, size_t shared) {
  // The words that it was joined from are in the index too.
  if (!(sought->ways & WAY_COMPOUNDS) || ((tag & TAG_JOINED) && !is_digit(word.bytes[0])))
    return false;
  if (word.size < sought->word.size)
    return (shared == word.size || text_ends_with(sought->word, word)) &&
           may_have_as_part(sought, letters_in(word));
  return (shared == sought->word.size && (sought->ways & WAY_FORMS) &&
          sought->letters >= PART_MIN) ||
         is_inside(sought, word);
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

static void prefer(Likeness *best, LikenessKind kind, double value) {
  best->kind = best->kind || value <= 0 ? best->kind : kind;
  best->value = value > best->value ? value : best->value;
}

Likeness likeness_of(const Sought *sought, Text word, WordTag tag) {
  Likeness best = {LIKE_NOTHING, 0, 0};
  if (sought->wording->is_shortened && !(tag & TAG_SPELLABLE))
    return best;
  const size_t shared = shared_start(sought->word, word);
  const Text rest = text_between(word, shared, word.size);
  if (shared == sought->word.size && !rest.size)
    return (Likeness){LIKE_SAME, 0, sought->wording->likeness * likeness_of_tags(sought, tag)};
  const size_t other_ending = letters_in(rest);
  if (shared == sought->word.size &&
      ((sought->ways & WAY_START) ||
       ((sought->ways & WAY_SYLLABLE) && only_finishes_syllable(rest))))
    prefer(&best, LIKE_START, AS_START / (1 + PER_UNTYPED * (double)other_ending));
  if (sought->ways & WAY_FORMS)
    prefer(&best, LIKE_RELATED,
           likeness_as_form(sought, letters_in(text_between(word, 0, shared)), other_ending));
  if (best.value < AS_COMPOUND && is_compound(sought, word, tag, shared))
    prefer(&best, LIKE_RELATED, AS_COMPOUND);
  best.value *= sought->wording->likeness * (tag & TAG_PART ? AS_REWRITTEN : 1);
  return best;
}

bool sought_start_typos(Host *host, Sought *sought) {
  enum { MISSPELT_START_MIN = 4 }; // the search box asks for five, as it cannot know the table
  Query *query = query_new(host, sought->word);
  sought->typos = (Verifier){.host = host, .query = query};
  if (!query || query->count != 1)
    return false;
  query->terms[0].unfinished = (sought->ways & WAY_START) && sought->letters >= MISSPELT_START_MIN;
  return query->terms[0].typos > 0;
}

void sought_end_typos(Sought *sought) {
  query_free(sought->typos.query);
  host_free(sought->typos.scratch.data);
}

static bool is_anchored(Text typed, Text word) {
  const Text first = first_letters(typed, 1);
  const Text rest = first_letters(without_letters(typed, 1), ANCHOR_LETTERS);
  const Text word_rest = without_letters(word, 1);
  if (text_starts_with(word, first) || text_starts_with(word, rest))
    return true;
  if (text_starts_with(word, first_letters(rest, 1)) && text_starts_with(word_rest, first))
    return true;
  return initial_of(word) / ALPHABET_SIZE == initial_of(typed) / ALPHABET_SIZE &&
         initial_of(word) >= 'a' && initial_of(word) != NO_CODE_POINT &&
         (text_starts_with(word_rest, rest) ||
          text_starts_with(word_rest, first_letters(typed, ANCHOR_LETTERS)));
}

Likeness likeness_by_typos(Sought *sought, Text word, WordTag tag) {
  const Term *term = &sought->typos.query->terms[0];
  const size_t letters = letters_in(word);
  Find find = {.kind = FIND_NOTHING};
  sought->typos.text = word;
  // The start of the word itself is no misspelling.
  if (letters + term->typos >= sought->letters &&
      (term->unfinished || letters <= sought->letters + term->typos) &&
      !(term->unfinished && text_starts_with(word, sought->word)) &&
      is_anchored(sought->word, word))
    verify_misspelt(&sought->typos, 0, (Place){0, 0}, OUTSIDE_WORD, &find);
  if (find.kind == FIND_NOTHING || texts_equal(word, sought->word))
    return (Likeness){LIKE_NOTHING, 0, 0};
  const double start =
      find.kind == FIND_MISSPELT_START
          ? MISSPELT_START / (1 + PER_UNTYPED * (double)(word.size - find.bytes.to))
          : 1;
  return (Likeness){LIKE_MISSPELT, find.typos,
                    AS_TYPO * (find.typos > 1 ? SECOND_TYPO : 1) * start *
                        (find.wrong_initial ? WRONG_INITIAL : 1) *
                        (tag & TAG_PART ? AS_REWRITTEN : 1)};
}
