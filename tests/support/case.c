#include "support/case.h"

#include <stdio.h>

// Each is a list of characters with | between them; ~ stands for NUL.
static const char *const ALPHABETS[] = {
    "a|b",
    "a|a|a|a|a|a|a|b",
    "A|C|G|T",
    "a|b| |,",
    "a|b|c|d|e|f|g|h|i|j|k|l|m|n|o|p|A|E|Z|@|[|0|9| |<|&|>|\"|'|~",
    "a|é|日|😀|ż|本",
    "а|б|Б|р|Р|ё|Ё|е|й|и| |«",
    "я|я|я|я|я|ю",
    "é|ѩ|\xE6\x97\xA9|\xF0\x9F\x98\xA9", // all end in the byte A9
    "s|S|ß|ẞ|f|i|ﬁ|ﬃ|İ|ı|k|\xE2\x84\xAA|ſ",
    "e|é|É|\xCC\x81|\xCC\x81|\xCC\xA3|ệ|æ|a|Æ|\xCC\xB8|≠|\xCD\x85|ᾳ|α|ι|ΐ",
    "a|\xCC\x81|\xCC\x81|\xCC\x81|ß",
    "a|b|“|—|\xC2\xA0|。|\xE3\x80\x80|€|Ａ|ａ|Ꙁ|ꙁ|𐐀|𐐨",
    "a|é|\xC3|\xA9|\x80|\xE6\x97|\xF0\x9F|\xFF|\xC1\x81|\xE0\x81\x81|\xED\xA0\x80|\xF0\x80\x81\x81",
    "a|b|c|d|e|A|B| |a|b|c|d|e|A|B| |a|b|c|d|e|A|B| |a|b|c|d|e|A|B| |É|\xE9",
};

static const char *const WRITTEN_ALPHABETS[] = {
    "a|a|b|b| |-",
    "a|b|c|d|e|A|1|2| | |.|_|\n|\x01|\x11|~",
    "A|C|G|T|A|C|G|T|a|c|g|t|u|N|R|Y|S|w|K|m|B|D|H|V|-|\n",
    "A|C|G|T|A|C|G|T|A|C|G|T|A|C|G|T|N|Y",
    "A|N|R|Ａ|Ń|é|\x01|\x11|\x0F|@|X|~| ",
    "к|о|т|К|й|и|ё| | |«|—|\xC2\xAD|\xC2\xA0|\xCC\x81|\xE2\x80\x8B|\xE2\x80\x8C",
    "e|é|\xCC\x81|\xCC\x81|\xEF\xB8\x8F|\xCD\x8F|⚠|€|¨|´|'|’| |ß|s",
    "か|が|カ|ガ|ｶ|ﾞ|\xE3\x82\x99|ー|東|。|，|a|Ａ|１|1|\xE3\x80\x80|ก|\xE0\xB8\xB4",
    "가|감|자|\xE1\x84\x80|\xE1\x85\xA1|\xE1\x86\xB7|ㄱ|㈎| |a",
    "\xEF\xB7\xBA|\xD9\x84|\xD9\x8A|\xDB\x8C|\xD9\x80|\xD9\x8E|\xD9\xA2|2|½|⑴|…|.|™|ﬃ|f| |\xD8\x80",
    "🇨|🇦|👍|🏽|👩|\xE2\x80\x8D|\xEF\xB8\x8F|a| |\r|\n|𝐚|\xF3\xA0\x81\xA7",
    "क|स|त|\xE0\xA5\x8D|\xE0\xA4\xBF|\xE0\xA5\x87|\xE2\x80\x8D|\xE2\x80\x8C| |।|a",
    "a|é| "
    "|,|\xCC\x81|\xC3|\x80|\xE2\x80|\xFE|\xFF|\xC0\xA0|\xE0\x82\xAD|\xED\xA0\x80|\xF4\x90\x80\x80",
};

typedef struct {
  const char *start[64];
  size_t count;
} Alphabet;

static Alphabet split_alphabet(const char *list) {
  Alphabet alphabet = {{list}, 1};
  for (; *list; list++) {
    if (*list == '|')
      alphabet.start[alphabet.count++] = list + 1;
  }
  return alphabet;
}

static void add_letter(Bytes *bytes, const Alphabet *alphabet, size_t letter) {
  const char *start = alphabet->start[letter];
  bytes_add(bytes, *start == '~' ? "" : start, strcspn(start, "|"));
}

// Drops, adds, replaces or swaps about `faults` letters.
static void add_damaged(Random *random, Bytes *text, const Alphabet *alphabet, const size_t *word,
                        size_t length, size_t faults, bool only_replace) {
  for (size_t i = 0; i < length; i++) {
    enum { REPLACE, DROP, ADD, SWAP, KEEP };
    size_t fault = KEEP;
    if (random_below(random, length) < faults)
      fault = only_replace ? REPLACE : random_below(random, KEEP);
    if (fault == REPLACE || fault == ADD)
      add_letter(text, alphabet, random_below(random, alphabet->count));
    if (fault == SWAP && i + 1 < length) {
      add_letter(text, alphabet, word[i + 1]);
      add_letter(text, alphabet, word[i++]);
    } else if (fault == KEEP || fault == ADD) {
      add_letter(text, alphabet, word[i]);
    }
  }
}

void case_set_flags(Case *search, unsigned bits) {
  bool *const flags[] = {&search->edits,    &search->typos,     &search->nocase,
                         &search->noaccent, &search->nooverlap, &search->cyclic,
                         &search->html,     &search->blobs,     &search->words,
                         &search->nopunct,  &search->novariant, &search->iupac};
  for (unsigned bit = 0; bit < sizeof flags / sizeof *flags; bit++)
    *flags[bit] = (bits >> bit) & 1;
  if (search->edits || search->typos || search->nooverlap || search->words || search->novariant)
    search->cyclic = false;
}

Bytes case_options(const Case *search) {
  const char *const words[] = {"edits ",     "TYPOS,",     "nocase ", "NoAccent, ",
                               "nooverlap ", "cyclic ",    "html",    " words",
                               " nopunct",   " NoVariant", " iupac"};
  const bool flags[] = {search->edits,     search->typos,     search->nocase, search->noaccent,
                        search->nooverlap, search->cyclic,    search->html,   search->words,
                        search->nopunct,   search->novariant, search->iupac};
  Bytes options = bytes_of("", 0);
  for (size_t i = 0; i < sizeof flags / sizeof *flags; i++)
    bytes_add_string(&options, flags[i] ? words[i] : "");
  return options;
}

static uint64_t random_k(Random *random, size_t pattern_length) {
  switch (random_below(random, 12)) {
  case 0:
    return random_below(random, pattern_length + 2);
  case 1:
    return random_below(random, 4) ? random_below(random, 11) : INT64_MAX;
  case 2:
  case 3:
    return 0;
  default:
    return random_below(random, 4);
  }
}

static Case case_from(Random *random, const char *letters, unsigned flags, size_t pattern_length,
                      size_t text_length) {
  const Alphabet alphabet = split_alphabet(letters);
  Case search = {.text = bytes_of("", 0), .pattern = bytes_of("", 0)};
  case_set_flags(&search, flags);
  search.k = random_k(random, pattern_length);
  search.context = random_below(random, 8) ? random_below(random, 12) : INT64_MAX;

  size_t *word = allocate(pattern_length, sizeof *word);
  const size_t period = random_below(random, 4) ? pattern_length : 1 + random_below(random, 4);
  for (size_t i = 0; i < pattern_length; i++) {
    word[i] = i < period ? random_below(random, alphabet.count) : word[i - period];
    add_letter(&search.pattern, &alphabet, word[i]);
  }
  const size_t gap = 1 + random_below(random, text_length);
  for (size_t written = 0; written < text_length; written++) {
    if (random_below(random, gap) > 1) {
      add_letter(&search.text, &alphabet, random_below(random, alphabet.count));
      continue;
    }
    const size_t skipped = random_below(random, 4) ? 0 : random_below(random, pattern_length);
    const size_t faults = random_below(random, search.k < 10 ? (size_t)search.k + 2 : 12);
    add_damaged(random, &search.text, &alphabet, word + skipped, pattern_length - skipped, faults,
                !search.edits && !search.typos);
    written += pattern_length - skipped;
  }
  free(word);
  return search;
}

Case case_random(Random *random, size_t pattern_length, size_t text_length) {
  const char *letters = ALPHABETS[random_below(random, sizeof ALPHABETS / sizeof *ALPHABETS)];
  size_t flags = random_below(random, 256);
  flags &= random_below(random, 256) | 0x20;
  return case_from(random, letters, (unsigned)flags, pattern_length, text_length);
}

Case case_random_written(Random *random, size_t pattern_length, size_t text_length) {
  const char *letters =
      WRITTEN_ALPHABETS[random_below(random, sizeof WRITTEN_ALPHABETS / sizeof *WRITTEN_ALPHABETS)];
  size_t flags = random_below(random, FLAG_SETS);
  flags &= random_below(random, FLAG_SETS) | FLAG_WORDS | FLAG_NOPUNCT | FLAG_NOVARIANT | 0x20;
  if (letters[0] == 'A') // DNA, where the other options are rare
    flags = (flags & random_below(random, FLAG_SETS)) | (flags & 0x23) | FLAG_IUPAC;
  return case_from(random, letters, (unsigned)flags, pattern_length, text_length);
}

static void print_value(Bytes value, bool blob) {
  printf(blob ? "x'" : "CAST(x'");
  for (size_t i = 0; i < value.size && i < 2000; i++)
    printf("%02x", value.data[i]);
  printf(blob ? "', " : "' AS TEXT), ");
}

void case_print(const Case *search) {
  Bytes options = case_options(search);
  printf("zmatches(");
  print_value(search->text, search->blobs);
  print_value(search->pattern, search->blobs);
  printf("%llu, '%s')\n", (unsigned long long)search->k, (const char *)options.data);
  free(options.data);
}

void case_free(Case *search) {
  free(search->text.data);
  free(search->pattern.data);
}
