// The stems that two words could share are tried from the longest down.
#include "query/expand/forms.h"

#include "analysis/letters.h"
#include "query/score/formula.h"

// In letters.
enum {
  STEM_MIN = 4,   // or one less, in a language that the table is known to be in
  ENDING_MAX = 4, // where the endings are not known. The term's may have one more
  RELATIVE_STEM_MIN = 5,
};

enum {
  KNOWN_BY_SCRIPT = 1 << FAMILY_CYRILLIC | 1 << FAMILY_ARABIC,
  LATIN = (1 << FAMILY_CYRILLIC) - 1
};

static uint64_t rows_with_any(Lexicon *lexicon, TermCursor *cursor, const char *words) {
  uint64_t rows = 0;
  for (const char *end = NULL; (end = strchr(words, ' ')); words = end + 1)
    rows += rows_with_word(lexicon, cursor, (Text){(const uint8_t *)words, (size_t)(end - words)});
  return rows;
}

Languages languages_of(Lexicon *lexicon) {
  enum { ENGLISH_FROM_ROWS = 20, PROVEN_FROM_ROWS = 3, PROVEN_FROM_SHARE = 30 };
  Snapshot *snapshot = lexicon->snapshot;
  if (snapshot->knows_languages)
    return snapshot->languages;
  TermCursor cursor = {0};
  const uint64_t english = rows_with_any(lexicon, &cursor, "the ");
  snapshot->languages = (Languages){english >= ENGLISH_FROM_ROWS, KNOWN_BY_SCRIPT};
  for (Family family = 0; family < FAMILY_COUNT; family++) {
    const uint64_t rows = rows_with_any(lexicon, &cursor, function_words_of(family));
    if (rows >= PROVEN_FROM_ROWS && rows * PROVEN_FROM_SHARE >= english)
      snapshot->languages.proven |= 1U << family;
  }
  block_release(&cursor.block);
  snapshot->knows_languages = host_ok(lexicon->host);
  return snapshot->languages;
}

static void add_start(Forms *forms, Text start) {
  size_t kept = 0;
  for (size_t i = 0; i < forms->start_count; i++) {
    if (text_starts_with(start, forms->starts[i]))
      return;
  }
  for (size_t i = 0; i < forms->start_count; i++) {
    forms->starts[kept] = forms->starts[i];
    kept += !text_starts_with(forms->starts[i], start);
  }
  forms->starts[kept] = start;
  forms->start_count = kept + 1;
}

// For a stem that ends so, the start that has other letters in the place of its last few.
static void add_respelt_start(Forms *forms, size_t slot, const char *end, const char *other) {
  const Text stem = stem_text(&forms->stem);
  if (!text_ends_with(stem, text_of(end)))
    return;
  const size_t kept = stem.size - strlen(end);
  memcpy(forms->other_starts[slot], stem.bytes, kept);
  memcpy(forms->other_starts[slot] + kept, other, strlen(other));
  add_start(forms, (Text){forms->other_starts[slot], kept + strlen(other)});
}

static void add_english_starts(Forms *forms) {
  forms->stem = forms->uninflected;
  english_underive(&forms->stem);
  add_start(forms, stem_text(&forms->stem));
  add_respelt_start(forms, 0, "e", "ing");
  add_respelt_start(forms, 0, "i", "y");
  add_respelt_start(forms, 0, "bl", "bil");
}

static Families families_to_try(Text word, Languages languages) {
  const uint32_t initial = initial_of(word);
  if (initial >= 0x400 && initial < 0x530)
    return 1U << FAMILY_CYRILLIC;
  if (is_in_arabic(word))
    return 1U << FAMILY_ARABIC;
  return initial >= 0x250 ? 0 : languages.has_english ? languages.proven & LATIN : LATIN;
}

static void note_endings(Forms *forms, Families families) {
  forms->longest_ending = 0;
  for (Family family = 0; families >> family; family++)
    forms->longest_ending =
        larger(forms->longest_ending, families >> family & 1 ? longest_ending(family) : 0);
  for (size_t ending = 0; ending <= ENDING_LETTERS_MAX; ending++) {
    const size_t stem = forms->letters - smaller(ending, forms->letters);
    const Text rest = without_letters(forms->word, stem);
    const Families allowed = stem >= STEM_MIN       ? families
                             : stem == STEM_MIN - 1 ? families & forms->languages.proven
                                                    : 0;
    forms->families[ending] = 0;
    for (Family family = 0; allowed >> family; family++)
      forms->families[ending] |= (Families)((allowed >> family & 1) && has_ending(family, rest))
                                 << family;
    if (forms->families[ending])
      add_start(forms, first_letters(forms->word, stem));
  }
}

void forms_of(Forms *forms, Text word, Languages languages) {
  const Families families = families_to_try(word, languages);
  forms->word = word;
  forms->letters = letters_in(word);
  forms->languages = languages;
  forms->start_count = 0;
  forms->has_known_endings = initial_of(word) < 0x250 || families;
  forms->has_relatives = families && (!languages.has_english || initial_of(word) >= 0x250);
  add_start(forms, word);
  note_endings(forms, families);
  const size_t stem = forms->letters - smaller(forms->letters, ENDING_MAX);
  if (forms->has_relatives || !forms->has_known_endings)
    add_start(forms,
              first_letters(word, larger(stem, families ? RELATIVE_STEM_MIN : STEM_MIN - 1)));
  forms->is_english = english_uninflect(word, &forms->uninflected);
  if (forms->is_english)
    add_english_starts(forms);
}

static float per_letter(size_t letters) {
  float likeness = 1;
  for (; letters > 0; letters--)
    likeness *= PER_LETTER;
  return likeness;
}

// What follows a stem, or its doubled last letter, starts with one of a few pairs of letters. That
// spares stemming most terms.
static bool may_have_english_stem(const Forms *forms, Text term) {
  enum { ENGLISH_ENDING_MAX = 10 };
  static const char *const SECOND_LETTERS['z' - 'a' + 1] = {['a' - 'a'] = "blnt",
                                                            ['d' - 'a'] = "ls",
                                                            ['e' - 'a'] = "deflmnrs",
                                                            ['f' - 'a'] = "u",
                                                            ['i' - 'a'] = "bcdeflmnostvz",
                                                            ['l' - 'a'] = "eiy",
                                                            ['m' - 'a'] = "e",
                                                            ['n' - 'a'] = "egs",
                                                            ['o' - 'a'] = "u",
                                                            ['s' - 'a'] = "e",
                                                            ['y' - 'a'] = "ei",
                                                            ['g' - 'a'] = "ls"};
  size_t at = forms->stem.size;
  if (term.size < at + 2 || term.bytes[at - 1] != forms->stem.letters[at - 1])
    return true;
  at += term.bytes[at] == term.bytes[at - 1] && term.bytes[at] != 'e' && term.size > at + 2;
  const char *seconds = term.bytes[at] - (unsigned)'a' < COUNT_OF(SECOND_LETTERS)
                            ? SECOND_LETTERS[term.bytes[at] - 'a']
                            : NULL;
  for (; seconds && *seconds && term.size <= at + ENGLISH_ENDING_MAX; seconds++) {
    if (term.bytes[at + 1] == (uint8_t)*seconds)
      return true;
  }
  return false;
}

// The stemmer leaves an e to its last step, so that create and created would be far apart. The e
// must come or go with an ending, as there and in boxes. Locale is no inflection of local.
static bool differs_by_inflected_e(Text bare, Text bare_root, Text full, Text full_root) {
  if (full_root.size != bare_root.size + 1 || full_root.bytes[bare_root.size] != 'e' ||
      !text_starts_with(full_root, bare_root))
    return false;
  return full.size > full_root.size || bare.size > bare_root.size + 1;
}

static bool relate_in_english(const Forms *forms, Text term, Expansion *expansion) {
  EnglishStem stem;
  if (!forms->is_english || !may_have_english_stem(forms, term) || !english_uninflect(term, &stem))
    return false;
  const Text typed = stem_text(&forms->uninflected);
  const bool is_inflected = texts_equal(typed, stem_text(&stem)) ||
                            differs_by_inflected_e(forms->word, typed, term, stem_text(&stem)) ||
                            differs_by_inflected_e(term, stem_text(&stem), forms->word, typed);
  english_underive(&stem);
  if (!texts_equal(stem_text(&stem), stem_text(&forms->stem)))
    return false;
  expansion->relation = is_inflected ? RELATION_INFLECTED : RELATION_DERIVED;
  expansion->likeness = is_inflected ? AS_INFLECTED : AS_DERIVED;
  return true;
}

// Whether an ending is one that English words seldom have by chance, as handle, party and plant do.
static bool is_telling_ending(Family family, Text ending) {
  enum { LONG_ENDING = 3 };
  if (family == FAMILY_TURKIC)
    return !ending.size || text_starts_with(ending, text_of("lar")) ||
           text_starts_with(ending, text_of("ler"));
  if (family > FAMILY_ROMANCE)
    return !ending.size || ending.size >= LONG_ENDING;
  size_t at = ending.size && strchr("aeio", ending.bytes[0]);
  while (at < ending.size && strchr("nrs", ending.bytes[at]))
    at++;
  return at == ending.size;
}

// Three letters and a long ending are sooner another word, unless the language chains its endings.
// Without proof of the language, four letters need a telling ending, and so does a chain.
static bool is_doubtful(const Forms *forms, Family family, Text term, size_t stem) {
  enum { SHORT_ENDING = 2, SINGLE_ENDING = 3 };
  const size_t longer = larger(forms->letters, letters_in(term)) - stem;
  if (forms->languages.proven >> family & 1)
    return stem < STEM_MIN && family < FAMILY_TURKIC && longer > SHORT_ENDING;
  return (stem <= STEM_MIN || (family == FAMILY_TURKIC && longer > SINGLE_ENDING)) &&
         !(is_telling_ending(family, without_letters(term, stem)) &&
           is_telling_ending(family, without_letters(forms->word, stem)));
}

static float likeness_by_endings(const Forms *forms, Text term, size_t shared,
                                 size_t term_letters) {
  for (size_t stem = shared;
       stem > 0 && larger(forms->letters, term_letters) - stem <= ENDING_LETTERS_MAX; stem--) {
    const Families families = forms->families[forms->letters - stem];
    for (Family family = 0; families >> family; family++) {
      if (!(families >> family & 1) || !has_ending(family, without_letters(term, stem)) ||
          is_doubtful(forms, family, term, stem))
        continue;
      const size_t differing = forms->letters + term_letters - 2 * shared;
      return (stem < STEM_MIN ? SHORT_STEM : 1) * per_letter(smaller(differing, ENDING_MAX));
    }
  }
  return 0;
}

// In a script whose endings are not known, forms are taken to share most of their start.
static float likeness_by_start(const Forms *forms, size_t stem, size_t term_letters) {
  const size_t ending = forms->letters - stem;
  const size_t other = term_letters - stem;
  const bool is_short = stem + is_in_abjad(forms->word) < STEM_MIN;
  if (stem < STEM_MIN - 1 || ending > ENDING_MAX || other > ENDING_MAX + 1 ||
      (is_short && (smaller(ending, other) > 1 || larger(ending, other) > 3)))
    return 0;
  return (is_short ? SHORT_STEM : 1) * per_letter(ending + other);
}

void relate_as_form(const Forms *forms, Text term, size_t shared, Expansion *expansion) {
  if (relate_in_english(forms, term, expansion) ||
      (forms->has_known_endings && !forms->families[0] && !forms->has_relatives))
    return;
  if (forms->has_known_endings && !forms->has_relatives &&
      term.size - shared > forms->longest_ending)
    return;
  const size_t stem = letters_in(text_between(term, 0, shared));
  const size_t letters = stem + letters_in(text_between(term, shared, term.size));
  float likeness = forms->has_known_endings ? likeness_by_endings(forms, term, stem, letters)
                                            : likeness_by_start(forms, stem, letters);
  const bool is_form = likeness > 0;
  if (!is_form && forms->has_relatives && stem >= RELATIVE_STEM_MIN)
    likeness = AS_RELATIVE * likeness_by_start(forms, stem, letters);
  // Where English explains the typed ending, its forms come first: restaurant before restaurante.
  if (forms->is_english && forms->languages.proven == KNOWN_BY_SCRIPT &&
      forms->uninflected.size != forms->word.size)
    likeness *= AS_INFLECTED;
  if (likeness > 0) {
    expansion->relation = is_form ? RELATION_FORM : RELATION_RELATIVE;
    expansion->likeness = likeness;
  }
}
