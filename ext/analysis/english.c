// Each step replaces the longest of its endings, if enough of the word stands before it.
#include "analysis/english.h"

typedef struct {
  char last; // of its letters
  uint8_t size;
  char from[8];
  char to[5];
  uint8_t region;
  char after[11]; // the letters that may stand before it, or none for any
} EndingRule;

// In each step, an ending comes before those that it ends with.
static const EndingRule DOUBLE_ENDINGS[] = {
    {'n', 7, "ization", "ize", 0, ""}, {'l', 7, "ational", "ate", 0, ""},
    {'s', 7, "fulness", "ful", 0, ""}, {'s', 7, "ousness", "ous", 0, ""},
    {'s', 7, "iveness", "ive", 0, ""}, {'l', 6, "tional", "tion", 0, ""},
    {'i', 6, "biliti", "ble", 0, ""},  {'i', 6, "lessli", "less", 0, ""},
    {'i', 5, "entli", "ent", 0, ""},   {'n', 5, "ation", "ate", 0, ""},
    {'m', 5, "alism", "al", 0, ""},    {'i', 5, "aliti", "al", 0, ""},
    {'i', 5, "ousli", "ous", 0, ""},   {'i', 5, "iviti", "ive", 0, ""},
    {'i', 5, "fulli", "ful", 0, ""},   {'i', 4, "enci", "ence", 0, ""},
    {'i', 4, "anci", "ance", 0, ""},   {'i', 4, "abli", "able", 0, ""},
    {'r', 4, "izer", "ize", 0, ""},    {'r', 4, "ator", "ate", 0, ""},
    {'i', 4, "alli", "al", 0, ""},     {'i', 3, "bli", "ble", 0, ""},
    {'i', 3, "ogi", "og", 0, "l"},     {'i', 2, "li", "", 0, "cdeghkmnrt"},
};

static const EndingRule OUTER_ENDINGS[] = {
    {'l', 7, "ational", "ate", 0, ""}, {'l', 6, "tional", "tion", 0, ""},
    {'e', 5, "alize", "al", 0, ""},    {'e', 5, "icate", "ic", 0, ""},
    {'i', 5, "iciti", "ic", 0, ""},    {'e', 5, "ative", "", 1, ""},
    {'l', 4, "ical", "ic", 0, ""},     {'s', 4, "ness", "", 0, ""},
    {'l', 3, "ful", "", 0, ""},
};

static const EndingRule INNER_ENDINGS[] = {
    {'t', 5, "ement", "", 1, ""}, {'e', 4, "ance", "", 1, ""}, {'e', 4, "ence", "", 1, ""},
    {'e', 4, "able", "", 1, ""},  {'e', 4, "ible", "", 1, ""}, {'t', 4, "ment", "", 1, ""},
    {'t', 3, "ant", "", 1, ""},   {'t', 3, "ent", "", 1, ""},  {'m', 3, "ism", "", 1, ""},
    {'e', 3, "ate", "", 1, ""},   {'i', 3, "iti", "", 1, ""},  {'s', 3, "ous", "", 1, ""},
    {'e', 3, "ive", "", 1, ""},   {'e', 3, "ize", "", 1, ""},  {'n', 3, "ion", "", 1, "st"},
    {'l', 2, "al", "", 1, ""},    {'r', 2, "er", "", 1, ""},   {'c', 2, "ic", "", 1, ""},
};

static bool is_aeiou(uint8_t letter) {
  return 0x104111U >> (letter - 'a') & 1;
}

// A y is a consonant at the start, and after a vowel.
static bool has_vowel_at(const EnglishStem *stem, size_t at) {
  const uint8_t letter = stem->letters[at];
  return is_aeiou(letter) || (letter == 'y' && at > 0 && !is_aeiou(stem->letters[at - 1]));
}

static bool has_vowel_before(const EnglishStem *stem, size_t end) {
  for (size_t at = 0; at < end; at++) {
    if (has_vowel_at(stem, at))
      return true;
  }
  return false;
}

static size_t after_syllable(const EnglishStem *stem, size_t at) {
  while (at < stem->size && !has_vowel_at(stem, at))
    at++;
  while (at < stem->size && has_vowel_at(stem, at))
    at++;
  return smaller(at + 1, stem->size);
}

// As hop does, and neither hoop nor box.
static bool ends_in_short_syllable(const EnglishStem *stem, size_t end) {
  if (end < 2 || has_vowel_at(stem, end - 1) || !has_vowel_at(stem, end - 2))
    return false;
  return end == 2 || (!has_vowel_at(stem, end - 3) && stem->letters[end - 1] < 'w') ||
         (!has_vowel_at(stem, end - 3) && stem->letters[end - 1] == 'z');
}

// From the last back, as most words differ there.
static ALWAYS_INLINE bool has_letters_at(const EnglishStem *stem, size_t at, const char *letters,
                                         size_t size) {
  while (size > 0 && stem->letters[at + size - 1] == (uint8_t)letters[size - 1])
    size--;
  return !size;
}

static ALWAYS_INLINE bool stem_ends_with(const EnglishStem *stem, const char *ending) {
  const size_t size = strlen(ending);
  return stem->size >= size && has_letters_at(stem, stem->size - size, ending, size);
}

static void strip_plural(EnglishStem *stem) {
  if (stem_ends_with(stem, "sses"))
    stem->size -= 2;
  else if (stem_ends_with(stem, "ies") || stem_ends_with(stem, "ied"))
    stem->size -= stem->size > 4 ? 2 : 1;
  else if (stem_ends_with(stem, "s") && !stem_ends_with(stem, "us") && !stem_ends_with(stem, "ss"))
    stem->size -= has_vowel_before(stem, stem->size - 2);
}

static void strip_tense(EnglishStem *stem) {
  const size_t size = stem->size;
  stem->size -= stem_ends_with(stem, "edly") || stem_ends_with(stem, "ingly") ? 2 : 0;
  if (stem_ends_with(stem, "eed")) {
    stem->size = stem->size - 3 >= stem->region[0] ? stem->size - 1 : size;
    return;
  }
  const size_t ending = stem_ends_with(stem, "ed") ? 2 : stem_ends_with(stem, "ing") ? 3 : 0;
  if (!ending || !has_vowel_before(stem, stem->size - ending)) {
    stem->size = size;
    return;
  }
  const size_t end = stem->size -= ending;
  const uint8_t last = stem->letters[end - 1];
  if (end > 3 && last == stem->letters[end - 2] && strchr("bdfgmnprt", last))
    stem->size--;
  else if (stem_ends_with(stem, "at") || stem_ends_with(stem, "bl") || stem_ends_with(stem, "iz") ||
           (end <= stem->region[0] && ends_in_short_syllable(stem, end)))
    stem->letters[stem->size++] = 'e';
}

bool english_uninflect(Text word, EnglishStem *stem) {
  static const char *const ONE_SYLLABLE[] = {"gener", "commun",
                                             "arsen"}; // or general were generous
  if (word.size > ENGLISH_WORD_MAX)
    return false;
  for (stem->size = 0; stem->size < word.size; stem->size++) {
    if ((unsigned)(stem->letters[stem->size] = word.bytes[stem->size]) - 'a' >= 26)
      return false;
  }
  stem->region[0] = after_syllable(stem, 0);
  for (size_t i = 0; i < COUNT_OF(ONE_SYLLABLE); i++) {
    if (word.size > 4 && word.bytes[3] == (uint8_t)ONE_SYLLABLE[i][3] &&
        text_starts_with(word, text_of(ONE_SYLLABLE[i])))
      stem->region[0] = strlen(ONE_SYLLABLE[i]);
  }
  stem->region[1] = after_syllable(stem, stem->region[0]);
  if (word.size <= 2 || texts_equal(word, text_of("news")))
    return true;
  strip_plural(stem);
  strip_tense(stem);
  if (stem->size > 2 && stem_ends_with(stem, "y") && !has_vowel_at(stem, stem->size - 2))
    stem->letters[stem->size - 1] = 'i';
  return true;
}

static void apply_first_rule(EnglishStem *stem, const EndingRule *rules, size_t count) {
  const char last = (char)stem->letters[stem->size - 1];
  for (const EndingRule *rule = rules; rule < rules + count; rule++) {
    if (rule->last != last)
      continue;
    const size_t size = rule->size;
    if (size >= stem->size || !has_letters_at(stem, stem->size - size, rule->from, size))
      continue;
    const size_t start = stem->size - size;
    if (start < stem->region[rule->region] ||
        (rule->after[0] && !strchr(rule->after, stem->letters[start - 1])))
      return;
    stem->size = start + strlen(rule->to);
    memcpy(stem->letters + start, rule->to, stem->size - start);
    return;
  }
}

void english_underive(EnglishStem *stem) {
  if (stem->size <= 2)
    return;
  apply_first_rule(stem, DOUBLE_ENDINGS, COUNT_OF(DOUBLE_ENDINGS));
  apply_first_rule(stem, OUTER_ENDINGS, COUNT_OF(OUTER_ENDINGS));
  apply_first_rule(stem, INNER_ENDINGS, COUNT_OF(INNER_ENDINGS));
  const size_t last = stem->size - 1;
  if (stem_ends_with(stem, "e"))
    stem->size -=
        last >= stem->region[1] || (last >= stem->region[0] && !ends_in_short_syllable(stem, last));
  else if (stem_ends_with(stem, "ll"))
    stem->size -= last >= stem->region[1];
}
