// A text as the search box reads it: where its words and their parts meet, and how it is typed.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

bool oracle_has(Letter letter, const char *category) {
  return letter.code < CODE_POINTS && unicode_is((uint32_t)letter.code, category);
}

bool oracle_is_word_letter(Letter letter) {
  return letter.code >= CODE_POINTS || oracle_has(letter, "L") || oracle_has(letter, "N") ||
         oracle_has(letter, "Cs");
}

// Whether a letter is one of a few characters.
static bool is_among(Letter letter, const char *characters) {
  const Bytes bytes = bytes_of(characters, strlen(characters));
  const Letters listed = oracle_written(bytes, false);
  bool found = false;
  for (size_t i = 0; i < listed.count; i++)
    found |= listed.at[i].code == letter.code;
  free(listed.at);
  free(bytes.data);
  return found;
}

// The written characters, without those that vanish under folding and leave no gap.
static Letters visible_characters(Bytes text) {
  Letters written = oracle_written(text, false);
  size_t kept = 0;
  for (size_t i = 0; i < written.count; i++) {
    const Letter letter = written.at[i];
    uint32_t usual[EXPANSION_MAX];
    uint32_t folded[EXPANSION_MAX];
    bool visible = letter.code >= CODE_POINTS || letter.code == 0x200B || letter.code == 0x200C;
    for (size_t form = visible ? 0 : unicode_novariant((uint32_t)letter.code, usual); form-- > 0;)
      visible |= unicode_fold(usual[form], true, true, folded) > 0;
    if (visible)
      written.at[kept++] = letter;
  }
  written.count = kept;
  return written;
}

static bool is_small_at(Letters written, size_t i) {
  return i < written.count && oracle_has(written.at[i], "Ll");
}

static bool begins_part(Letters written, size_t i) {
  if (i == 0 || !(oracle_has(written.at[i], "Lu") || oracle_has(written.at[i], "Lt")))
    return false;
  const Letter before = written.at[i - 1];
  if (!oracle_is_word_letter(before) ||
      (before.code < CODE_POINTS && unicode_is_unspaced((uint32_t)before.code)))
    return false;
  return is_small_at(written, i - 1) ||
         (is_small_at(written, i + 1) &&
          (written.at[i + 1].code != 's' || is_small_at(written, i + 2)));
}

// 0 for what is no digit, and otherwise a letter for its kind.
static int kind_of_digit(Letter letter) {
  uint32_t usual[EXPANSION_MAX] = {0};
  const size_t count =
      letter.code < CODE_POINTS ? unicode_novariant((uint32_t)letter.code, usual) : 0;
  if (count == 0 || usual[0] < '0' || usual[0] > '9')
    return 0;
  if (count > 1)
    return usual[1] == '/' ? 'f' : 0;
  return is_among(letter, "⁰¹²³⁴⁵⁶⁷⁸⁹") ? 'r' : is_among(letter, "₀₁₂₃₄₅₆₇₈₉") ? 'l' : 'p';
}

static bool begins_number(Letters written, size_t i) {
  const int kind = kind_of_digit(written.at[i]);
  const int before = kind && i ? kind_of_digit(written.at[i - 1]) : 0;
  return before && (before != kind || kind == 'f');
}

static uint64_t tail_of(Bytes text, Letter letter) {
  const char *after = (const char *)text.data + letter.offset + letter.size;
  const bool has_mark = text.size - letter.offset - letter.size >= 2;
  if (has_mark && !memcmp(after, "\xCC\x88", 2) && is_among(letter, "aouAOU"))
    return 'e';
  if (has_mark && !memcmp(after, "\xCC\x8A", 2) && is_among(letter, "aA"))
    return 'a';
  if (letter.code < 0x80)
    return 0;
  return is_among(letter, "äöøüÄÖØÜ") ? 'e' : is_among(letter, "åÅ\xE2\x84\xAB") ? 'a' : 0;
}

static Letters without_marks_of_trade(Letters folded) {
  Letter dropped = {0};
  size_t kept = 0;
  for (size_t i = 0; i < folded.count; i++) {
    Letter letter = folded.at[i];
    letter.after_break |= dropped.after_break;
    letter.after_space |= dropped.after_space;
    dropped = (Letter){0};
    if (oracle_has(letter, "So") && is_among(letter, "®™©℠℗"))
      dropped = (Letter){.after_break = true, .after_space = letter.after_space};
    else
      folded.at[kept++] = letter;
  }
  folded.count = kept;
  return folded;
}

Words oracle_words(Bytes text, const Case *folding) {
  const Letters folded = without_marks_of_trade(oracle_folded(text, folding));
  const Letters written = visible_characters(text);
  Words words = {folded.at, folded.count, allocate(folded.count + 1, sizeof(bool)),
                 allocate(folded.count + 1, sizeof(uint64_t))};
  for (size_t i = 0, source = 0; i < folded.count; i++) {
    while (source < written.count && written.at[source].offset < folded.at[i].offset)
      source++;
    const bool is_first = source < written.count &&
                          written.at[source].offset == folded.at[i].offset &&
                          (i == 0 || folded.at[i - 1].offset != folded.at[i].offset);
    folded.at[i].after_break |= is_first && begins_number(written, source);
    words.edge[i] = is_first && begins_part(written, source);
    words.tail[i] = is_first ? tail_of(text, written.at[source]) : 0;
  }
  words.edge[folded.count] = true;
  bool *inside = oracle_inside_words(folded);
  for (size_t i = 0; i < folded.count; i++)
    words.edge[i] |= !inside[i];
  free(inside);
  free(written.at);
  return words;
}

void oracle_words_free(Words words) {
  free(words.at);
  free(words.edge);
  free(words.tail);
}

const char *oracle_korean_keys(Letter letter) {
  static const char *const FIRSTS[] = {"r", "R", "s", "e", "E", "f", "a", "q", "Q", "t",
                                       "T", "d", "w", "W", "c", "z", "x", "v", "g"};
  static const char *const VOWELS[] = {"k",  "o", "i", "O",  "j",  "p",  "u", "P", "h",  "hk", "ho",
                                       "hl", "y", "n", "nj", "np", "nl", "b", "m", "ml", "l"};
  static const char *const FINALS[] = {"r",  "R",  "rt", "s",  "sw", "sg", "e", "f", "fr",
                                       "fa", "fq", "ft", "fx", "fv", "fg", "a", "q", "qt",
                                       "t",  "T",  "d",  "w",  "c",  "z",  "x", "v", "g"};
  if (letter.code >= 0x1100 && letter.code <= 0x1112)
    return FIRSTS[letter.code - 0x1100];
  if (letter.code >= 0x1161 && letter.code <= 0x1175)
    return VOWELS[letter.code - 0x1161];
  return letter.code >= 0x11A8 && letter.code <= 0x11C2 ? FINALS[letter.code - 0x11A8] : "";
}

bool oracle_korean_may_change(Letter letter) {
  const char *keys = oracle_korean_keys(letter);
  return *keys && (letter.code >= 0x11A8 || (!keys[1] && strchr("hnm", *keys)));
}
