// Reads on from a place, beside the term's symbols.
#include "search/find.h"

// A reader that is one symbol ahead, so that it knows the cut that it stands at.
typedef struct {
  Reader reader;
  WordState word;
  bool at_end;
  bool inside_word;
  Symbol next;
  size_t last;       // the offset of the character before the cut
  size_t after_last; // and of its end
} Cut;

static ALWAYS_INLINE void cut_advance(Cut *cut) {
  cut->last = (size_t)cut->reader.offset;
  cut->after_last = cut->reader.next;
  cut->at_end = !reader_next(&cut->reader, &cut->next);
  cut->inside_word = !cut->at_end && word_goes_on(&cut->word, cut->reader.gap, cut->next);
}

static ALWAYS_INLINE void cut_start_at(Cut *cut, const Scene *scene, Place place,
                                       WordState before) {
  reader_start(&cut->reader, scene->host, scene->text, TERM_FOLDING, place);
  cut->word = before;
  cut->next = 0;
  cut_advance(cut);
}

static bool splits_letter(const Cut *cut) {
  return !cut->at_end && continues_letter(cut->next);
}

static ALWAYS_INLINE size_t end_after(const Scene *scene, size_t last) {
  const Text text = scene->text;
  if (text.bytes[last] < 0x80 && (last + 1 == text.size || text.bytes[last + 1] < 0x80))
    return last + 1;
  return (size_t)end_of_match(scene->host, text, TERM_FOLDING, last);
}

// Takes a find on to the end of its word, so that the word's rest is no gap before the next.
static void finish_word(const Scene *scene, Find *find) {
  enum { LONGEST_REST = 64 };
  find->word_end = find->bytes.to;
  if (find->kind != FIND_START && find->kind != FIND_MISSPELT_START)
    return;
  Cut cut;
  cut_start_at(&cut, scene, (Place){find->bytes.to, 0}, IN_SPACED_WORD);
  size_t rest = 0;
  for (; cut.inside_word && rest < LONGEST_REST; rest++)
    cut_advance(&cut);
  find->length += rest;
  find->word_end = rest ? end_after(scene, cut.last) : find->word_end;
}

// What an exact comparison has met so far.
typedef struct {
  bool starts_word;
  bool crossed_space;
  bool joined; // two of the terms meet inside a word
  size_t length;
  Number number;
} Agreed;

// Moves the cut over a term. False if the text has something else.
static ALWAYS_INLINE bool pass_term(const Scene *scene, const Term *term, Cut *cut,
                                    Agreed *agreed) {
  for (size_t i = 0; i < term->length; i++, agreed->length++) {
    if (cut->at_end || cut->next != term->symbols[i])
      return false;
    const Gap gap = agreed->length ? cut->reader.gap : 0;
    agreed->crossed_space |= (gap & GAP_SPACE) != 0;
    agreed->number.digits += is_digit(cut->next);
    // The symbol before a term's first is the last of the term before.
    if (agreed->length && is_digit(cut->next) && is_digit((term->symbols + i)[-1])) {
      const Range between = {cut->after_last, (size_t)cut->reader.offset};
      number_compare(&agreed->number, term->joints[i],
                     gap ? joint_at(scene->text, between) : JOINT_NONE);
    }
    cut_advance(cut);
  }
  return host_spend(scene->host, term->length);
}

// The start of a telephone number has few digits yet, so those that follow in the text count too.
static bool keeps_value(Cut cut, const Agreed *agreed) {
  enum { TELLING_DIGITS = 4 };
  Number number = agreed->number;
  if (number.regrouped && number.digits >= TELLING_DIGITS && !agreed->crossed_space) {
    for (; !cut.at_end && is_digit(cut.next) && !is_telephone_number(number); number.digits++)
      cut_advance(&cut);
  }
  return number_keeps_value(number);
}

// For the terms from `first` to `last`, which the cut has passed.
static FindKind exact_kind(const Query *query, size_t first, size_t last, const Cut *cut,
                           const Agreed *agreed) {
  const Term *term = &query->terms[last];
  if ((splits_letter(cut) && !term->half_typed) ||
      (!number_keeps_value(agreed->number) && !keeps_value(*cut, agreed)))
    return FIND_PIECE;
  const bool regrouped = agreed->number.uneven && is_telephone_number(agreed->number);
  const bool whole = agreed->starts_word && !cut->inside_word;
  if (whole && first == last)
    return FIND_WHOLE;
  if (first < last && !agreed->joined && !agreed->number.uneven) // each is found by itself
    return FIND_PIECE;
  if (whole && (!agreed->crossed_space || regrouped))
    return FIND_JOINED;
  if (term->whole_only || agreed->crossed_space)
    return FIND_PIECE;
  if (agreed->starts_word) // only the last term may still be unfinished
    return first == last || last + 1 == query->count ? FIND_START : FIND_PIECE;
  return (first == last ? term->found_inside : regrouped) ? FIND_INSIDE : FIND_PIECE;
}

// Whether the next term may belong to the same word, or to the same number.
static bool may_run_on(const Query *query, size_t last, const Cut *cut, const Agreed *agreed) {
  enum { LONGEST_NUMBER = 32 };
  const Term *next = &query->terms[last + 1];
  if (last + 1 == query->count || query->terms[last].whole_only || next->whole_only)
    return false;
  return (next->joints[0] != JOINT_NONE && agreed->number.digits < LONGEST_NUMBER) ||
         (agreed->starts_word && !agreed->crossed_space &&
          (cut->inside_word || splits_letter(cut)));
}

// The 5 of 2.5 is a word by the rules, but not the number that was asked for.
static void demote_part_of_number(const Scene *scene, Find *find) {
  const Term *first = &scene->query->terms[find->first_term];
  const Term *last = &scene->query->terms[find->last_term];
  if (is_good_find(find->kind) && is_digit(first->symbols[0]) &&
      number_goes_on(scene->text, find->bytes.from, false))
    find->kind = FIND_INSIDE;
  else if (find->kind < FIND_START && is_digit(last->symbols[last->length - 1]) &&
           number_goes_on(scene->text, find->bytes.to, true))
    find->kind = FIND_START;
}

void find_exact(Scene *scene, size_t term, Place place, WordState before, Find *find) {
  const Query *query = scene->query;
  Cut cut;
  cut_start_at(&cut, scene, place, before);
  Agreed agreed = {.starts_word = !cut.inside_word};
  for (size_t last = term; pass_term(scene, &query->terms[last], &cut, &agreed); last++) {
    const FindKind kind = exact_kind(query, term, last, &cut, &agreed);
    if (last == term || kind != FIND_PIECE) {
      *find = (Find){.kind = kind, .first_term = term, .last_term = last, .length = agreed.length};
      find->bytes = (Range){place.offset, end_after(scene, cut.last)};
    }
    if (!may_run_on(query, last, &cut, &agreed))
      break;
    agreed.joined |= cut.inside_word;
  }
  if (find->kind < FIND_PIECE) {
    demote_part_of_number(scene, find);
    finish_word(scene, find);
  }
}

// What may end a misspelt find after one of its symbols.
typedef struct {
  uint32_t last;
  FindKind kind;
} Ending;

// Reads the words that follow, up to white space or to a character that is in no such word.
static size_t read_words(Cut *cut, const Term *term, Symbol *symbols, Ending *endings) {
  size_t length = 0;
  while (length < term->length + term->typos && !cut->at_end && cut->word == IN_SPACED_WORD &&
         !(length && (cut->reader.gap & GAP_SPACE))) {
    symbols[length] = cut->next;
    cut_advance(cut);
    const bool may_end = !splits_letter(cut) && (term->unfinished || !cut->inside_word);
    const FindKind kind = cut->inside_word ? FIND_MISSPELT_START : FIND_MISSPELT;
    endings[length++] = (Ending){(uint32_t)cut->last, may_end ? kind : FIND_NOTHING};
  }
  return length;
}

void find_misspelt(Scene *scene, size_t term, Place place, WordState before, Find *find) {
  Host *host = scene->host;
  Term *wanted = &scene->query->terms[term];
  const size_t most = wanted->length + wanted->typos;
  Cut cut;
  cut_start_at(&cut, scene, place, before);
  if (cut.inside_word || !pattern_build_tables(host, &wanted->misspelt) ||
      !buffer_reserve(host, &scene->scratch,
                      (uint64_t)most * (sizeof(Ending) + 2 * sizeof(uint32_t))))
    return;
  Ending *endings = scene->scratch.data;
  Symbol *symbols = (Symbol *)(endings + most);
  uint32_t *distances = symbols + most;
  const size_t length = read_words(&cut, wanted, symbols, endings);
  if (length + wanted->typos < wanted->length)
    return;
  myers_prefixes(host, wanted->misspelt.myers, wanted->typos, symbols, length, distances);
  Find best = {.kind = FIND_NOTHING, .typos = wanted->typos, .first_term = term, .last_term = term};
  for (size_t i = 0; i < length && host->status == STATUS_OK; i++) {
    // Some start of a word is within two typos of nearly anything as short as that.
    if (endings[i].kind == FIND_MISSPELT_START && distances[i] > 1 && wanted->length < 8)
      continue;
    const bool nearer =
        distances[i] < best.typos || (distances[i] == best.typos && endings[i].kind < best.kind);
    if (endings[i].kind != FIND_NOTHING && distances[i] > 0 && nearer) {
      best.kind = endings[i].kind;
      best.typos = distances[i];
      best.length = i + 1;
    }
  }
  if (best.kind == FIND_NOTHING)
    return;
  best.bytes = (Range){place.offset, end_after(scene, endings[best.length - 1].last)};
  best.wrong_initial = symbols[0] != wanted->symbols[0];
  finish_word(scene, &best);
  *find = best;
}
