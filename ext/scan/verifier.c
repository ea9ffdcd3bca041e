// Reads on from a place, beside the term's symbols.
#include "scan/verifier.h"

#include "analysis/cut.h"
#include "analysis/hangul.h"

static ALWAYS_INLINE size_t end_after(const Verifier *verifier, size_t last) {
  const Text text = verifier->text;
  if (text.bytes[last] < 0x80 && (last + 1 == text.size || text.bytes[last + 1] < 0x80))
    return last + 1;
  return (size_t)end_of_match(verifier->host, text, TERM_FOLDING, last);
}

// Takes a find on to the end of its word, so that the word's rest is no gap before the next.
static void finish_word(const Verifier *verifier, Find *find) {
  enum { LONGEST_REST = 64 };
  find->word_end = find->bytes.to;
  if (find->kind != FIND_START && find->kind != FIND_MISSPELT_START)
    return;
  Cut cut;
  cut_start_at(&cut, verifier->host, verifier->text, (Place){find->bytes.to, 0}, IN_SPACED_WORD);
  size_t rest = 0;
  for (; cut.inside_word && rest < LONGEST_REST; rest++)
    cut_advance(&cut);
  find->length += rest;
  find->word_end = rest ? end_after(verifier, cut.last) : find->word_end;
}

// Whether a place inside a word is the start of a part.
static ALWAYS_INLINE bool is_part_start(const Verifier *verifier, Place place) {
  return !place.part && starts_part(verifier->text, place.offset);
}

// The same for a cut that has passed a symbol.
static ALWAYS_INLINE bool is_part_end(const Verifier *verifier, const Cut *cut) {
  return cut_offset(cut) != cut->last && starts_part(verifier->text, cut_offset(cut));
}

// A comparison that may take letters in their other spelling.
typedef struct {
  unsigned choices; // a bit for each doubt
  unsigned doubts;  // that it has met
} Attempt;

enum { DOUBTS_MAX = 6 };

// What an exact comparison has met so far.
typedef struct {
  Attempt *attempt; // NULL to take the letters as they are typed
  bool starts_word; // or a part
  bool starts_part;
  bool starts_with_point; // of .5, where the term has that value too
  bool crossed_space;
  bool joined; // two of the terms meet inside a word
  bool respelt;
  bool finished_syllable;
  size_t length;
  Number number;
} Agreed;

static void pass_symbol(Cut *cut, Agreed *agreed) {
  agreed->crossed_space |= agreed->length++ && (cut->reader.gap & GAP_SPACE);
  *cut = cut_after(cut);
}

// Where the text can be read in two ways, each attempt takes another.
static bool decide(Attempt *attempt) {
  return attempt->doubts < DOUBTS_MAX && (attempt->choices >> attempt->doubts++ & 1);
}

// After the symbol at `i` has agreed, passes the second half of a letter that only one side spells
// out. Returns how many more of the term's symbols that took. It is in doubt if the other side may
// have a use for that half, as säen has for the e of saen.
static size_t pass_spelling(const Verifier *verifier, const Term *term, size_t i, Cut *cut,
                            Agreed *agreed) {
  const Symbol typed = added_tail(term->leeway[i]);
  const Symbol written = spelt_tail(verifier->text, cut->last);
  const Symbol next = i + 1 < term->length ? term->symbols[i + 1] : 0;
  if (typed && !written && cut->inside_word && cut->next == typed &&
      ((next && next != typed) || decide(agreed->attempt))) {
    pass_symbol(cut, agreed);
    agreed->respelt = true;
  } else if (written && next == written && term->leeway[i + 1] == LEEWAY_DROP_TAIL &&
             (cut->next != written || decide(agreed->attempt))) {
    agreed->respelt = true;
    return 1;
  }
  return 0;
}

// Passes what more keys would make of a term's last symbol, if the text has that.
static bool pass_hangul_ending(Symbol last, Cut *cut, Agreed *agreed) {
  HangulEnding endings[HANGUL_ENDINGS_MAX];
  const size_t count = hangul_endings(last, endings);
  for (const HangulEnding *ending = endings; ending < endings + count; ending++) {
    if (cut->next == ending->symbols[0] &&
        (ending->length == 1 || cut_after(cut).next == ending->symbols[1])) {
      for (size_t i = 0; i < ending->length; i++)
        pass_symbol(cut, agreed);
      return agreed->finished_syllable = true;
    }
  }
  return false;
}

static Joint joint_before(const Verifier *verifier, const Cut *cut) {
  return cut->reader.gap ? joint_at(verifier->text, (Range){cut->after_last, cut_offset(cut)})
                         : JOINT_NONE;
}

// For the digit of a typed .5: passes the zero of 0.5. Without that the text needs a point which is
// not in another number, as in p<.5.
static bool pass_to_decimals(const Verifier *verifier, Cut *cut, Agreed *agreed) {
  size_t point = cut_offset(cut);
  if (point && usual_form(read_backward(verifier->text, &point, true)) == '.')
    return !is_digit(usual_form(character_before(verifier->text, point)));
  const Cut after = cut_after(cut);
  if (cut->next != '0' || after.at_end || !is_digit(after.next) ||
      !(joint_before(verifier, &after) & JOINT_AFTER_ZERO))
    return false;
  pass_symbol(cut, agreed);
  return true;
}

// Compares what stands before a digit of the text with what stands before the term's symbol at `i`.
// That moves on if the text leaves out the zero of 0.5. False if the text lacks a typed point.
static bool reach_digit(const Verifier *verifier, const Term *term, size_t *i, Cut *cut,
                        Agreed *agreed) {
  const bool pointed = has_leading_point(verifier->text, cut_offset(cut));
  agreed->number.digits++;
  if (term->leeway[*i] == LEEWAY_ADD_ZERO || (pointed && term->leeway[*i] == LEEWAY_DROP_ZERO)) {
    agreed->starts_with_point |= pointed && !agreed->length;
    *i += term->leeway[*i] == LEEWAY_DROP_ZERO;
    return pass_to_decimals(verifier, cut, agreed);
  }
  agreed->number.differs |= pointed && agreed->length;
  // The symbol before a term's first is the last of the term before.
  if (agreed->length && is_digit((term->symbols + *i)[-1]))
    number_compare(&agreed->number, term->joints[*i], joint_before(verifier, cut));
  return true;
}

// Moves the cut over a term. False if the text has something else.
static ALWAYS_INLINE bool pass_term(const Verifier *verifier, const Term *term, Cut *cut,
                                    Agreed *agreed) {
  for (size_t i = 0; i < term->length; i++) {
    if (cut->at_end || (is_digit(cut->next) && is_digit(term->symbols[i]) &&
                        !reach_digit(verifier, term, &i, cut, agreed)))
      return false;
    if (cut->next != term->symbols[i])
      return term->composing && i > 0 && i + 1 == term->length &&
             pass_hangul_ending(term->symbols[i], cut, agreed);
    agreed->crossed_space |= agreed->length++ && (cut->reader.gap & GAP_SPACE);
    cut_advance(cut);
    if (agreed->attempt)
      i += pass_spelling(verifier, term, i, cut, agreed);
  }
  agreed->finished_syllable = term->composing && splits_letter(cut);
  return host_spend(verifier->host, term->length);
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
                           const Agreed *agreed, bool ends_word) {
  const Term *term = &query->terms[last];
  if ((splits_letter(cut) && !term->half_typed && !agreed->finished_syllable) ||
      (!number_keeps_value(agreed->number) && !keeps_value(*cut, agreed)))
    return FIND_PIECE;
  const bool regrouped = agreed->number.uneven && is_telephone_number(agreed->number);
  const bool whole = agreed->starts_word && ends_word && !agreed->finished_syllable;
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
static void demote_part_of_number(const Verifier *verifier, const Agreed *agreed, Find *find) {
  const Term *first = &verifier->query->terms[find->first_term];
  const Term *last = &verifier->query->terms[find->last_term];
  if (is_good_find(find->kind) && is_digit(first->symbols[0]) && !agreed->starts_with_point &&
      number_goes_on(verifier->text, find->bytes.from, false))
    find->kind = FIND_INSIDE;
  else if (find->kind < FIND_START && is_digit(last->symbols[last->length - 1]) &&
           number_goes_on(verifier->text, find->bytes.to, true))
    find->kind = FIND_START;
}

// The 1/2/2024 in 11/2/2024 is another date.
static bool starts_inside_date(const Verifier *verifier, size_t offset, const Agreed *agreed) {
  return (agreed->number.signs[0] & JOINT_DATE) &&
         is_digit(usual_form(character_before(verifier->text, offset)));
}

// Returns whether it has met a term that an Attempt may see otherwise.
static bool compare_terms(Verifier *verifier, size_t term, Place place, WordState before,
                          Attempt *attempt, Find *find) {
  const Query *query = verifier->query;
  Cut cut;
  cut_start_at(&cut, verifier->host, verifier->text, place, before);
  Agreed agreed = {.attempt = attempt,
                   .starts_part = cut.inside_word && is_part_start(verifier, place)};
  agreed.starts_word = !cut.inside_word || agreed.starts_part;
  bool has_spellings = false;
  for (size_t last = term;; last++) {
    has_spellings |= query->terms[last].has_spellings;
    if (!pass_term(verifier, &query->terms[last], &cut, &agreed))
      break;
    const bool ends_part = agreed.starts_word && cut.inside_word && is_part_end(verifier, &cut);
    FindKind kind = exact_kind(query, term, last, &cut, &agreed, !cut.inside_word || ends_part);
    if (kind == FIND_INSIDE && starts_inside_date(verifier, place.offset, &agreed))
      kind = FIND_PIECE;
    if (last == term || kind != FIND_PIECE) {
      *find = (Find){.kind = kind,
                     .in_part = agreed.starts_part || (ends_part && kind < FIND_START),
                     .inexact = agreed.respelt || agreed.finished_syllable,
                     .first_term = term,
                     .last_term = last,
                     .bytes = {place.offset, end_after(verifier, cut.last)},
                     .length = agreed.length};
    }
    if (!may_run_on(query, last, &cut, &agreed))
      break;
    agreed.joined |= cut.inside_word;
  }
  if (find->kind < FIND_PIECE) {
    demote_part_of_number(verifier, &agreed, find);
    if (agreed.starts_with_point && query->terms[term].leeway[0] == LEEWAY_DROP_ZERO)
      read_backward(verifier->text, &find->bytes.from, true); // a typed point is left to as_typed.c
    finish_word(verifier, find);
  }
  return has_spellings;
}

void verify_exact(Verifier *verifier, size_t term, Place place, WordState before, Find *find) {
  if (!compare_terms(verifier, term, place, before, NULL, find) ||
      (find->kind == FIND_WHOLE && !find->in_part))
    return;
  for (unsigned choices = 0, doubts = 0; choices < 1U << doubts; choices++) {
    Attempt attempt = {choices, 0};
    Find other = {.kind = FIND_NOTHING};
    compare_terms(verifier, term, place, before, &attempt, &other);
    if (other.kind < find->kind || (other.kind < FIND_PIECE && other.last_term > find->last_term))
      *find = other;
    doubts = attempt.doubts > doubts ? attempt.doubts : doubts;
  }
}

// The cut after one of the symbols of a misspelt find.
typedef struct {
  uint32_t last; // the offsets of the characters before it
  uint32_t next; // and after it
  bool inside_word;
  bool splits_letter;
} Ending;

// The words in which a misspelling may be.
typedef struct {
  size_t offset;
  bool starts_part;
  size_t length;
  Ending *endings;
  Symbol *symbols;
  uint32_t *distances;
} Suspect;

// Reads the words that follow, up to white space or to a character that is in no such word.
static void read_spanned_words(Cut *cut, size_t most, Suspect *words) {
  size_t length = 0;
  while (length < most && !cut->at_end && cut->word == IN_SPACED_WORD &&
         !(length && (cut->reader.gap & GAP_SPACE))) {
    words->symbols[length] = cut->next;
    cut_advance(cut);
    words->endings[length++] = (Ending){(uint32_t)cut->last, (uint32_t)cut_offset(cut),
                                        cut->inside_word, splits_letter(cut)};
  }
  words->length = length;
}

// The find that ends after so many symbols, whose distance is known to be small enough.
static Find misspelling_of(const Verifier *verifier, const Term *term, const Suspect *words,
                           size_t length) {
  const Ending end = words->endings[length - 1];
  const bool ends_part =
      end.inside_word && end.next != end.last && starts_part(verifier->text, end.next);
  Find find = {.kind = end.inside_word && !ends_part ? FIND_MISSPELT_START : FIND_MISSPELT,
               .typos = words->distances[length - 1],
               .wrong_initial = words->symbols[0] != term->symbols[0],
               .in_part = words->starts_part || ends_part,
               .bytes = {words->offset, end_after(verifier, end.last)},
               .length = length};
  // Some start of a word is within two typos of nearly anything as short as that.
  const bool may_be_start = term->unfinished && (find.typos == 1 || term->length >= 8);
  if (end.splits_letter || (find.kind == FIND_MISSPELT_START && !may_be_start))
    find.kind = FIND_NOTHING;
  return find;
}

static bool is_nearer(const Find *find, const Find *other) {
  if (find->kind == FIND_NOTHING || other->kind == FIND_NOTHING)
    return find->kind < other->kind;
  if (find->typos != other->typos)
    return find->typos < other->typos;
  return find->kind != other->kind ? find->kind < other->kind : find->in_part < other->in_part;
}

// Improves on `best` with a term's pattern, or with that of a variant, which `needs` its spellings.
static void try_misspelt(const Verifier *verifier, const Term *term, Pattern *pattern,
                         Spellings needs, const Suspect *words, Find *best) {
  Host *host = verifier->host;
  if (!pattern_build_tables(host, pattern) || words->length + pattern->k < pattern->length)
    return;
  const size_t length = smaller(words->length, pattern->length + pattern->k);
  myers_prefixes(host, pattern->myers, pattern->k, words->symbols, length, words->distances);
  for (size_t i = 0; i < length && host->status == STATUS_OK; i++) {
    if (words->distances[i] == 0 || words->distances[i] > pattern->k)
      continue;
    Find find = misspelling_of(verifier, term, words, i + 1);
    find.inexact = needs != 0;
    const Text found = text_between(verifier->text, find.bytes.from, find.bytes.to);
    if (is_nearer(&find, best) && (!needs || (spellings_in(host, found) & needs) == needs))
      *best = find;
  }
}

void verify_misspelt(Verifier *verifier, size_t term, Place place, WordState before, Find *find) {
  Term *wanted = &verifier->query->terms[term];
  const size_t most =
      wanted->length + wanted->typos + (wanted->variants.count ? VARIED_PLACES_MAX : 0);
  Cut cut;
  cut_start_at(&cut, verifier->host, verifier->text, place, before);
  if ((cut.inside_word && !is_part_start(verifier, place)) ||
      !buffer_reserve(verifier->host, &verifier->scratch,
                      (uint64_t)most * (sizeof(Ending) + 2 * sizeof(uint32_t))))
    return;
  Suspect words = {
      .offset = place.offset, .starts_part = cut.inside_word, .endings = verifier->scratch.data};
  words.symbols = (Symbol *)(words.endings + most);
  words.distances = words.symbols + most;
  read_spanned_words(&cut, most, &words);
  Find best = {.kind = FIND_NOTHING};
  try_misspelt(verifier, wanted, &wanted->misspelt, 0, &words, &best);
  for (size_t i = 0; i < wanted->variants.count; i++) {
    Variant *variant = &wanted->variants.each[i];
    if (variant->typos)
      try_misspelt(verifier, wanted, &variant->misspelt, variant->needs, &words, &best);
  }
  if (best.kind == FIND_NOTHING)
    return;
  best.first_term = best.last_term = term;
  finish_word(verifier, &best);
  *find = best;
}
