// Where words and grapheme clusters begin and end, one rule after another.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

static bool is_of(Letter letter, const char *category) {
  return letter.code < CODE_POINTS && unicode_is((uint32_t)letter.code, category);
}

static bool is_invalid(Letter letter) {
  return letter.code >= CODE_POINTS || is_of(letter, "Cs");
}

static bool is_unspaced(Letter letter) {
  return !is_invalid(letter) && unicode_is_unspaced((uint32_t)letter.code);
}

bool *oracle_inside_words(Letters letters) {
  bool *inside = allocate(letters.count + 1, sizeof *inside);
  bool after_word = false;
  for (size_t i = 0; i < letters.count; i++) {
    const Letter letter = letters.at[i];
    after_word &= !letter.after_break;
    const bool mark = is_of(letter, "M");
    const bool word =
        is_invalid(letter) || is_of(letter, "L") || is_of(letter, "N") || (mark && after_word);
    inside[i] =
        after_word && word && (mark || (!is_unspaced(letters.at[i - 1]) && !is_unspaced(letter)));
    after_word = word;
  }
  return inside;
}

// `values` has a space before and after each.
static bool breaks_as(Letter letter, const char *values) {
  const char *value = is_invalid(letter) ? "Control" : unicode_cluster_break((uint32_t)letter.code);
  for (const char *at = strstr(values, value); *value && at; at = strstr(at + 1, value)) {
    if (at[-1] == ' ' && at[strlen(value)] == ' ')
      return true;
  }
  return false;
}

static bool is_picture(Letter letter) {
  return !is_invalid(letter) && unicode_is_pictographic((uint32_t)letter.code);
}

static bool is_virama(Letter letter) {
  const uint64_t c = letter.code;
  return c == 0x94D || c == 0x9CD || c == 0xACD || c == 0xB4D || c == 0xC4D || c == 0xD4D;
}

static bool joins_pictures(const Letter *text, size_t i) {
  size_t before = i - 1;
  while (before > 0 && breaks_as(text[before - 1], " Extend "))
    before--;
  return before > 0 && is_picture(text[before - 1]);
}

static bool completes_flag(const Letter *text, size_t i) {
  size_t halves = 0;
  while (halves < i && breaks_as(text[i - 1 - halves], " Regional_Indicator "))
    halves++;
  return halves % 2 == 1;
}

// Between text[i - 1] and text[i].
static bool holds_together(const Letter *text, size_t i) {
  const Letter a = text[i - 1];
  const Letter b = text[i];
  if (breaks_as(a, " CR LF Control ") || breaks_as(b, " CR LF Control "))
    return false;
  const bool hangul = (breaks_as(a, " L ") && breaks_as(b, " L V LV LVT ")) ||
                      (breaks_as(a, " LV V ") && breaks_as(b, " V T ")) ||
                      (breaks_as(a, " LVT T ") && breaks_as(b, " T "));
  const bool conjunct = is_virama(a) || (a.code == 0x200D && i > 1 && is_virama(text[i - 2]));
  return hangul || breaks_as(b, " Extend ZWJ SpacingMark ") || breaks_as(a, " Prepend ") ||
         (conjunct && is_of(b, "Lo")) ||
         (a.code == 0x200D && is_picture(b) && joins_pictures(text, i)) ||
         (breaks_as(b, " Regional_Indicator ") && completes_flag(text, i));
}

bool *oracle_cluster_edges(Bytes text, bool blobs) {
  const Letters letters = oracle_written(text, blobs);
  bool *edges = allocate(text.size + 1, sizeof *edges);
  for (size_t i = 0; i < letters.count; i++)
    edges[letters.at[i].offset] = i == 0 || !holds_together(letters.at, i);
  edges[text.size] = true;
  free(letters.at);
  return edges;
}
