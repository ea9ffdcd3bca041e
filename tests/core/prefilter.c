// Searches that exercise the ways in which text is skipped.
#include "core/trials.h"

// One match at each distance from the text's ends, and across a vector's and a block's boundary.
static void sliding_matches(void) {
  static const char *const FILLERS[] = {"x", "ж", "語", "ß"};
  static const char *const WORDS[][2] = {{"needle", "needle"},
                                         {"haystack needle", "haystack naedle"},
                                         {"игла в стоге", "игал в стоге"},
                                         {"針と糸", "針と糸"},
                                         {"Straße", "STRASSE"}};
  for (size_t i = 0; i < scaled(6000); i++) {
    const char *const *word = WORDS[pick(sizeof WORDS / sizeof *WORDS)];
    const char *filler = FILLERS[pick(sizeof FILLERS / sizeof *FILLERS)];
    Case search = case_of(word[0], pick(3));
    repeat(&search.text, filler, i % 8 ? i / 8 % 520 : 4000 + i / 8 % 128);
    bytes_add_string(&search.text, word[1]);
    repeat(&search.text, filler, pick(2) ? pick(3) : pick(140));
    try_case("sliding", &search);
  }
}

// Writes the word with a fault in each of its k + 1 equal parts but one. A swap is of a part's last
// letter with the next part's first, and a new character is of the widest kind.
static void add_with_one_whole_part(Case *search, const uint32_t *word, size_t part_length) {
  enum { REPLACE, ADD, DROP, SWAP, WIDEST = 0x1F600 };
  const size_t fault = pick(search->typos ? SWAP + 1 : search->edits ? DROP + 1 : REPLACE + 1);
  const size_t whole = fault == SWAP || pick(2) ? search->k : pick(search->k + 1);
  const size_t place = fault == SWAP ? part_length - 1 : pick(part_length);
  for (size_t i = 0; i < (search->k + 1) * part_length; i++) {
    const bool faulty = i % part_length == place && i / part_length != whole;
    if (faulty && fault == SWAP) {
      bytes_add_code_point(&search->text, word[i + 1]);
      bytes_add_code_point(&search->text, word[i++]);
      continue;
    }
    if (faulty && fault != DROP)
      bytes_add_code_point(&search->text, WIDEST);
    if (!faulty || fault == ADD)
      bytes_add_code_point(&search->text, word[i]);
  }
}

// Copies far enough apart for the fragments to skip to each. The first may lie across the end of
// its longest step.
static void copies_with_a_whole_fragment(void) {
  static const uint32_t SCRIPTS[] = {'a', 0x430, 0x4E00};
  static const char *const FILLERS[] = {"-", "ё", "\xF0\x9F\x8C\x8D", "\xE4\xB8"};
  for (size_t i = 0; i < scaled(1500); i++) {
    const bool far = i % 100 == 0;
    Case search = case_of("", 1 + pick(i % 8 == 1 ? 12 : 3));
    case_set_flags(&search, (unsigned)(pick(256) & 0x97));
    uint32_t word[120] = {0};
    const size_t part_length = 3 + pick(i % 8 == 2 ? 28 : 5);
    const uint32_t script = SCRIPTS[pick(sizeof SCRIPTS / sizeof *SCRIPTS)];
    for (size_t at = 0; at < (search.k + 1) * part_length; at++) {
      word[at] = script + (uint32_t)pick(26);
      bytes_add_code_point(&search.pattern, word[at]);
    }
    repeat(&search.text, "-", far ? 32768 - pick(search.pattern.size) : 0);
    for (size_t copies = 1 + pick(3); copies > 0; copies--) {
      add_with_one_whole_part(&search, word, part_length);
      repeat(&search.text, FILLERS[pick(sizeof FILLERS / sizeof *FILLERS)], pick(2) * pick(300));
    }
    check(agrees_with_oracle(&search, 3 * (unsigned)pick(11)), "a whole fragment");
    case_free(&search);
  }
}

// Long enough for the largest blocks, for the prefilter to narrow, and for a Z array of two pages.
static void long_texts(void) {
  for (size_t i = 0; i < scaled(24); i++) {
    Case search = case_of("a rare phrase", i % 3 / 2);
    if (i % 2)
      case_set_flags(&search, i % 4 == 1 ? 0x80 : 0);
    while (search.text.size < (1 << 18) - 64)
      bytes_add_code_point(&search.text, 'b' + (uint32_t)pick(20));
    repeat(&search.text, "-", pick(70));
    repeat(&search.text, "a rare phrase, ", 4);
    try_case("long text", &search);
  }
  Case search = {.text = bytes_of("", 0), .pattern = bytes_of("", 0)};
  Bytes unit = bytes_of("", 0);
  while (unit.size < 70000)
    bytes_add_code_point(&unit, 'a' + (uint32_t)pick(4));
  repeat(&search.pattern, (const char *)unit.data, 4);
  repeat(&search.text, (const char *)unit.data, 5);
  free(unit.data);
  try_case("long repeats", &search);
}

// Letters in both cases, among them some whose other case has another size, for the masks of the
// fragments.
static void other_cases(void) {
  static const char *const LETTERS[][3] = {{"р", "Р", "р"},
                                           {"о", "О", "ᲂ"},
                                           {"ё", "Ё", "ё"},
                                           {"я", "Я", "я"},
                                           {"k", "K", "\xE2\x84\xAA"},
                                           {"ss", "SS", "ß"},
                                           {"σ", "Σ", "ς"},
                                           {"ǆ", "Ǆ", "ǅ"}};
  for (size_t i = 0; i < scaled(600); i++) {
    Case search = case_of("", pick(3));
    case_set_flags(&search, 4 | (unsigned)(pick(512) & 0x113));
    size_t word[12];
    const size_t length = 2 + pick(10);
    for (size_t at = 0; at < length; at++) {
      word[at] = pick(i % 2 ? 4 : 8);
      bytes_add_string(&search.pattern, LETTERS[word[at]][pick(2)]);
    }
    for (size_t copies = 1 + pick(3); copies > 0; copies--) {
      for (size_t at = 0; at < length; at++)
        bytes_add_string(&search.text, pick(12) ? LETTERS[word[at]][pick(8) ? pick(2) : 2] : "ж");
      repeat(&search.text, pick(2) ? " " : "ж", pick(2) * pick(200));
    }
    check(agrees_with_oracle(&search, 3 * (unsigned)pick(11)), "other cases");
    case_free(&search);
  }
}

// A line that is always the same, but for eight letters from `telling` on and a rare slip.
static void add_shared_line(Bytes *text, uint32_t script, size_t length, size_t telling) {
  for (size_t at = 0; at < length; at++) {
    const size_t letter = at - telling < 8 && pick(2) ? pick(3) : at * at % 23;
    for (size_t copies = pick(2 * length) ? 1 : 2 * pick(2); copies > 0; copies--)
      bytes_add_code_point(text, script + (uint32_t)letter);
  }
}

// Lines that share most of the pattern, so that the prefilter moves to the part that differs.
static void near_misses(void) {
  for (size_t i = 0; i < scaled(120); i++) {
    Case search = case_of("", pick(4));
    const uint32_t script = i % 4 ? 'a' : 0x430;
    const size_t length = 20 + pick(i % 10 ? 100 : 700);
    const size_t telling = pick(length - 8);
    add_shared_line(&search.pattern, script, length, telling);
    for (size_t line = 0; line * length < 3000; line++)
      add_shared_line(&search.text, script, length, telling);
    search.edits &= length < 200;
    search.typos &= length < 200;
    try_case("near misses", &search);
  }
}

static void add_bases(Bytes *text, size_t kinds, size_t count) {
  while (count--)
    bytes_add(text, &"ACGTNRX"[pick(kinds)], 1);
}

static void add_noisy_copy(Case *search) {
  const Bytes pattern = search->pattern;
  for (size_t at = 0; at < pattern.size; at++) {
    const bool faulty = pick(pattern.size) < search->k;
    bytes_add(&search->text, pattern.data + (at + 1) % pattern.size, faulty ? pick(2) : 0);
    bytes_add(&search->text, pattern.data + at, faulty ? pick(2) : 1);
  }
}

// Noisy copies of a long pattern, across the strips of the distance table and below its cut-off.
static void many_edits(void) {
  for (size_t i = 0; i < scaled(60); i++) {
    const size_t length = 40 + pick(i % 4 ? 100 : 300);
    Case search = case_of("", 9 + pick(length / (i % 4 ? 5 : 20)));
    case_set_flags(&search, 1U << pick(2) | (i % 5 ? 0 : FLAG_IUPAC));
    const size_t kinds = pick(2) ? 4 : 7;
    add_bases(&search.pattern, kinds, length);
    for (size_t copies = 2; copies > 0; copies--) {
      add_bases(&search.text, kinds, pick(i % 12 == 1 ? 3000 : 400));
      add_noisy_copy(&search);
    }
    try_case("many edits", &search);
  }
}

// Mismatches among few letters, for which the probes turn into an automaton. It takes several
// steps.
static void few_letters(void) {
  for (size_t i = 0; i < scaled(300); i++) {
    Case search = case_of("", pick(i % 8 ? 4 : 10));
    case_set_flags(&search, i % 5 ? (unsigned)(pick(8) & 4) : FLAG_IUPAC);
    const size_t kinds = 2 + pick(4);
    add_bases(&search.pattern, kinds, 7 + search.k + pick(i % 4 ? 16 : 40));
    for (size_t copies = 1 + pick(3); copies > 0; copies--) {
      add_bases(&search.text, kinds, pick(2) * pick(700));
      const size_t start = search.text.size;
      bytes_add(&search.text, search.pattern.data, search.pattern.size);
      for (size_t faults = pick(search.k + 2); faults > 0; faults--)
        search.text.data[start + pick(search.pattern.size)] = 'C';
    }
    static const unsigned SAMPLED_AND_WIDE[] = {20, 21, 25, 26, 30, 31};
    check(agrees_with_oracle(&search, SAMPLED_AND_WIDE[pick(6)]), "few letters");
    case_free(&search);
  }
}

// A short pattern that overlaps itself all over the text, and across the ends of words and blocks.
static void overlapping_everywhere(void) {
  static const char *const PATTERNS[] = {"AA", "AAA", "AAAA", "ACA", "ACAC", "AACA", "ACCA", "NAN"};
  for (size_t i = 0; i < scaled(400); i++) {
    Case search = case_of(PATTERNS[pick(sizeof PATTERNS / sizeof *PATTERNS)], 0);
    case_set_flags(&search,
                   0x10 | (unsigned)(pick(FLAG_SETS) & (0x84 | FLAG_NOPUNCT | FLAG_IUPAC)));
    const size_t size = i % 16 ? pick(300) : i % 128 ? 4000 + pick(5000) : 33000;
    while (search.text.size < size) {
      repeat(&search.text, pick(2) ? "A" : "AC", pick(pick(8) ? 6 : 70));
      repeat(&search.text, (const char *[]){"C", "a", "-", "я"}[pick(i % 2 ? 4 : 3)], pick(2));
    }
    try_case("overlapping everywhere", &search);
  }
}

// These fold to ASCII, so they are counted by bits, yet the fragments would skip between matches.
static void overlapping_far_apart(void) {
  static const char *const SPELLINGS[][2] = {{"ßß", "ssss"}, {"aſas", "asasasas"}};
  for (size_t i = 0; i < scaled(200); i++) {
    Case search = case_of(SPELLINGS[i % 2][0], 0);
    case_set_flags(&search, 0x14);
    for (size_t copies = 0; copies < 12; copies++) {
      repeat(&search.text, "x", copies % 2 ? 30 + pick(20) : 100);
      repeat(&search.text, SPELLINGS[i % 2][1], 1);
    }
    check(agrees_with_oracle(&search, 3 * (unsigned)pick(11)), "overlapping far apart");
    case_free(&search);
  }
}

void try_the_prefilter(void) {
  sliding_matches();
  copies_with_a_whole_fragment();
  long_texts();
  other_cases();
  near_misses();
  many_edits();
  few_letters();
  overlapping_everywhere();
  overlapping_far_apart();
}
