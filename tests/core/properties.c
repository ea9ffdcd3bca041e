// Seeded searches against the oracle. SEED and PERCENT (of the usual number) vary the run.
#include "core/compare.h"

static Random random_numbers;
static unsigned long percent;

static size_t pick(size_t bound) {
  return random_below(&random_numbers, bound);
}

static size_t scaled(size_t count) {
  return (count * percent + 99) / 100;
}

static void try_case(const char *kind, Case *search) {
  const size_t interrupt_after = pick(2) ? 0 : pick((size_t)8 << pick(10));
  check(agrees_with_oracle(search, (unsigned)(pick(32) + 32 * interrupt_after)), "%s", kind);
  case_free(search);
}

static void try_random(const char *kind, size_t pattern_length, size_t text_length) {
  Case search =
      (pick(2) ? case_random : case_random_written)(&random_numbers, pattern_length, text_length);
  try_case(kind, &search);
}

static void repeat(Bytes *bytes, const char *unit, size_t count) {
  while (count--)
    bytes_add_string(bytes, unit);
}

static Case case_of(const char *pattern, uint64_t k) {
  Case search = {.text = bytes_of("", 0), .pattern = bytes_of(pattern, strlen(pattern)), .k = k};
  case_set_flags(&search, (unsigned)(pick(256) & 0x7F) | (unsigned)(pick(16) & pick(16)) << 8);
  return search;
}

static void random_searches(void) {
  static const size_t EDGES[] = {31, 32, 33, 63, 64, 65, 127, 128, 129};
  for (size_t i = 0; i < scaled(60000); i++)
    try_random("tiny", pick(7), pick(16));
  for (size_t i = 0; i < scaled(20000); i++)
    try_random("short", 1 + pick(20), pick(200));
  for (size_t i = 0; i < scaled(1200); i++)
    try_random("at a word's edge", EDGES[i % (sizeof EDGES / sizeof *EDGES)], pick(400));
  for (size_t i = 0; i < scaled(400); i++)
    try_random("over several blocks", 1 + pick(i % 8 ? 14 : 40), 4000 + pick(6000));
  for (size_t i = 0; i < scaled(16); i++)
    try_random("long pattern", i % 2 ? 500 : 200 + pick(200), 800);
}

// A swap and other faults at each place of a pattern of several words, where the words of a column
// join and leave the band.
static void faults_in_long_patterns(void) {
  for (size_t i = 0; i < scaled(300); i++) {
    Case search = {.text = bytes_of("", 0), .pattern = bytes_of("", 0), .k = 1 + pick(12)};
    case_set_flags(&search, 1U << pick(2));
    for (size_t length = 66 + pick(140); length > 0; length--)
      bytes_add_code_point(&search.pattern, 'a' + (uint32_t)pick(i % 2 ? 4 : 26));
    repeat(&search.text, "-", pick(80));
    bytes_add(&search.text, search.pattern.data, search.pattern.size);
    uint8_t *copy = search.text.data + search.text.size - search.pattern.size;
    const size_t edge = i % 4 < 2 ? 63 : search.pattern.size - 65; // forward, or in reverse
    copy[edge] = search.pattern.data[edge + 1];
    copy[edge + 1] = search.pattern.data[edge];
    for (size_t faults = search.k - pick(2); faults > 1; faults--)
      copy[i % 4 < 2 ? pick(edge) : edge + 2 + pick(63)] = '#';
    repeat(&search.text, "-", pick(80));
    try_case("long pattern with faults", &search);
  }
}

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
    uint32_t word[120];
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

// Each copy overlaps the next and is one farther from the pattern, so the last decides them all.
static void falling_chains(void) {
  static const char WORD[] = "xyabcdefghijklmnopqrstuvwxy";
  for (size_t i = 0; i < scaled(400); i++) {
    const size_t copies = 2 + pick(9);
    Case search = case_of(WORD, copies);
    case_set_flags(&search, i % 3 ? 1U << pick(2) : 0x10);
    repeat(&search.text, "_", pick(100));
    for (size_t copy = 0; copy < copies; copy++) {
      const size_t start = search.text.size;
      bytes_add(&search.text, WORD, sizeof WORD - 3);
      for (size_t fault = copy + i % 2; fault < copies; fault++)
        search.text.data[start + 3 + 2 * fault] = '0';
    }
    bytes_add_string(&search.text, "xy");
    try_case("chain", &search);
  }
}

// Short rings that a long pattern goes round many times.
static void short_rings(void) {
  for (size_t i = 0; i < scaled(2000); i++) {
    Case search = case_random(&random_numbers, 1 + pick(3), 1 + pick(5));
    search.pattern.size = 0;
    for (size_t laps = 1 + pick(i % 16 ? 40 : 400); laps > 0; laps--)
      bytes_add(&search.pattern, search.text.data, search.text.size);
    search.edits = search.typos = search.nooverlap = false;
    search.nopunct = pick(4) == 0;
    search.iupac = pick(4) == 0;
    search.cyclic = true;
    try_case("ring", &search);
  }
}

// Every character must fold alike in the kernel's packing, in the reader and in the oracle, and be
// shed from the end of a match only if it is a space or punctuation.
static void every_character(void) {
  for (uint32_t first = 0; first < 0x1F000; first += 16) {
    if (pick(100) >= percent)
      continue;
    Case search = {.text = bytes_of("", 0)};
    for (uint32_t code = first; code < first + 16; code++)
      bytes_add_code_point(&search.text, code);
    for (unsigned folding = 1; folding < 16; folding += folding < 4 ? 1 : 1 + (unsigned)pick(4)) {
      Case folded = {.text = bytes_of(search.text.data, search.text.size),
                     .pattern = bytes_of(search.text.data, search.text.size)};
      case_set_flags(&folded, folding % 4 << 2 | folding / 4 << 9);
      check(agrees_with_oracle(&folded, 31), "folding from U+%04X", first);
      case_free(&folded);
    }
    search.text.size = 0;
    for (uint32_t code = first; code < first + 16; code++) {
      bytes_add_string(&search.text, "abc");
      bytes_add_code_point(&search.text, code);
    }
    search.pattern = bytes_of("abcd", 4);
    search.k = 1;
    Case as_words = {.text = bytes_of(search.text.data, search.text.size),
                     .pattern = bytes_of("abc", 3)};
    case_set_flags(&as_words, FLAG_WORDS);
    try_case("word characters", &as_words);
    case_set_flags(&search, 1);
    try_case("separators", &search);
  }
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

// Lines that share most of the pattern, so that the prefilter moves to the part that differs.
static void near_misses(void) {
  for (size_t i = 0; i < scaled(120); i++) {
    Case search = case_of("", pick(4));
    const uint32_t script = i % 4 ? 'a' : 0x430;
    const size_t length = 20 + pick(i % 10 ? 100 : 700);
    const size_t telling = pick(length - 8);
    for (size_t line = 0; line < 1 + 3000 / length; line++) {
      Bytes *bytes = line ? &search.text : &search.pattern;
      for (size_t at = 0; at < length; at++) {
        const size_t letter = at - telling < 8 && line && pick(2) ? pick(3) : at * at % 23;
        for (size_t copies = line && !pick(2 * length) ? 2 * pick(2) : 1; copies > 0; copies--)
          bytes_add_code_point(bytes, script + (uint32_t)letter);
      }
    }
    search.edits &= length < 200;
    search.typos &= length < 200;
    try_case("near misses", &search);
  }
}

// Noisy copies of a long pattern, across the strips of the distance table and below its cut-off.
static void many_edits(void) {
  for (size_t i = 0; i < scaled(60); i++) {
    const size_t length = 40 + pick(i % 6 ? 100 : 260);
    Case search = case_of("", 5 + pick(length / 5));
    case_set_flags(&search, 1U << pick(2) | (i % 5 ? 0 : FLAG_IUPAC));
    const size_t letters = i % 2 ? 4 : 7;
    while (search.pattern.size < length)
      bytes_add(&search.pattern, &"ACGTNRX"[pick(letters)], 1);
    for (size_t copies = 2; copies > 0; copies--) {
      for (size_t filler = pick(i % 12 ? 600 : 3000); filler > 0; filler--)
        bytes_add(&search.text, &"ACGTNRX"[pick(letters)], 1);
      for (size_t at = 0; at < length; at++) {
        const bool faulty = pick(length) < search.k;
        const size_t other = (at + 1 + pick(3)) % length;
        bytes_add(&search.text, search.pattern.data + (faulty ? other : at), faulty ? pick(2) : 1);
        bytes_add(&search.text, search.pattern.data + at, faulty ? pick(2) : 0);
      }
    }
    try_case("many edits", &search);
  }
}

// Texts that are mostly separators, with k near the length of a pattern that has only a few.
static void little_in_common(void) {
  for (size_t i = 0; i < scaled(150); i++) {
    const size_t length = 65 + pick(i % 8 ? 100 : 260);
    Case search = case_of("", length - pick(3));
    case_set_flags(&search, 1U << pick(2));
    repeat(&search.pattern, "b", length);
    for (size_t shared = 1 + pick(3), at = pick(2) * pick(length); shared > 0;
         shared--, at += pick(3))
      search.pattern.data[at % length] = (uint8_t) " ,.a"[pick(4)];
    for (size_t at = pick(length), kinds = 1 + pick(3); at > 0; at--)
      bytes_add(&search.text, &" ,.ac"[pick(pick(40) ? kinds : 5)], 1);
    try_case("little in common", &search);
  }
}

int main(void) {
  random_numbers.state = setting("SEED", 1);
  percent = setting("PERCENT", 100);
  name_kernels();
  random_searches();
  faults_in_long_patterns();
  sliding_matches();
  copies_with_a_whole_fragment();
  long_texts();
  falling_chains();
  short_rings();
  other_cases();
  near_misses();
  many_edits();
  little_in_common();
  every_character();
  return check_summary("oracle");
}
