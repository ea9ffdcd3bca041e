// Seeded searches against the oracle. SEED and PERCENT (of the usual number) vary the run.
#include "core/trials.h"

static void try_random(const char *kind, size_t pattern_length, size_t text_length) {
  Case search =
      (pick(2) ? case_random : case_random_written)(&random_numbers, pattern_length, text_length);
  try_case(kind, &search);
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
    if (pick(100) >= scaled(100))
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
  name_kernels();
  random_searches();
  faults_in_long_patterns();
  falling_chains();
  short_rings();
  little_in_common();
  every_character();
  try_the_prefilter();
  try_packing();
  return check_summary("oracle");
}
