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

// What an exact comparison has met so far.
typedef struct {
  size_t length;
  size_t digits;
  bool crossed_space;
  Agreement numbers;
} Agreed;

// Moves the cut over a term. False if the text has something else.
static ALWAYS_INLINE bool pass_term(const Scene *scene, const Term *term, Cut *cut,
                                    Agreed *agreed) {
  for (size_t i = 0; i < term->length; i++, agreed->length++) {
    if (cut->at_end || cut->next != term->symbols[i])
      return false;
    const Gap gap = agreed->length ? cut->reader.gap : 0;
    agreed->crossed_space |= (gap & GAP_SPACE) != 0;
    agreed->digits += is_digit(cut->next);
    // The symbol before a term's first is the last of the term before.
    if (agreed->length && is_digit(cut->next) && is_digit((term->symbols + i)[-1])) {
      const Range between = {cut->after_last, (size_t)cut->reader.offset};
      const Agreement joint =
          joints_agree(term->joints[i], gap ? joint_at(scene->text, between) : JOINT_NONE);
      agreed->numbers = joint > agreed->numbers ? joint : agreed->numbers;
    }
    cut_advance(cut);
  }
  return host_spend(scene->host, term->length);
}

static bool keeps_value(const Agreed *agreed) {
  return agreed->numbers == JOINTS_AGREE ||
         (agreed->numbers != JOINTS_DIFFER && agreed->digits >= TELEPHONE_DIGITS);
}

// For the terms from `first` to `last`, which the cut has passed.
static FindKind exact_kind(const Query *query, size_t first, size_t last, bool starts_word,
                           const Cut *cut, const Agreed *agreed) {
  const Term *term = &query->terms[last];
  if (!keeps_value(agreed) || (splits_letter(cut) && !term->half_typed))
    return FIND_PIECE;
  if (starts_word && !cut->inside_word)
    return first == last ? FIND_WHOLE : FIND_JOINED;
  if (term->whole_only || agreed->crossed_space)
    return FIND_PIECE;
  if (starts_word) // only the last term may still be unfinished
    return first == last || last + 1 == query->count ? FIND_START : FIND_PIECE;
  return term->found_inside ? FIND_INSIDE : FIND_PIECE;
}

void find_exact(Scene *scene, size_t term, Place place, WordState before, Find *find) {
  const Query *query = scene->query;
  Cut cut;
  cut_start_at(&cut, scene, place, before);
  const bool starts_word = !cut.inside_word;
  Agreed agreed = {0};
  for (size_t last = term; pass_term(scene, &query->terms[last], &cut, &agreed); last++) {
    const FindKind kind = exact_kind(query, term, last, starts_word, &cut, &agreed);
    if (last == term || kind != FIND_PIECE) {
      *find = (Find){.kind = kind, .first_term = term, .last_term = last, .length = agreed.length};
      find->bytes = (Range){place.offset, end_after(scene, cut.last)};
    }
    // The word goes on, perhaps with the next term.
    if (!starts_word || kind <= FIND_JOINED || last + 1 == query->count ||
        query->terms[last].whole_only || query->terms[last + 1].whole_only)
      return;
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
  *find = best;
}

size_t end_of_word(const Scene *scene, const Find *find) {
  enum { LONGEST_REST = 64 };
  if (find->kind != FIND_START && find->kind != FIND_MISSPELT_START)
    return find->bytes.to;
  Cut cut;
  cut_start_at(&cut, scene, (Place){find->bytes.to, 0}, IN_SPACED_WORD);
  size_t length = 0;
  for (; cut.inside_word && length < LONGEST_REST; length++)
    cut_advance(&cut);
  return length ? end_after(scene, cut.last) : find->bytes.to;
}
