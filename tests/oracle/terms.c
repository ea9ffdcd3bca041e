// The ways in which a term of the search box is found, tried on every stretch of the text.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

static const Case FOLDING = {
    .typos = true, .nocase = true, .noaccent = true, .novariant = true, .nopunct = true};

typedef struct {
  Words words;
  size_t letters; // as a reader counts them
  bool unspaced;
  bool found_inside;
} OracleTerm;

// A stretch of the text's letters.
typedef struct {
  const Words *text;
  size_t start, end;
} Span;

static bool is_of_unspaced_script(Letter letter) {
  return letter.code < CODE_POINTS && unicode_is_unspaced((uint32_t)letter.code);
}

static OracleTerm read_term(Bytes typed) {
  OracleTerm term = {.words = oracle_words(typed, &FOLDING)};
  const Words read = oracle_words(typed, &(Case){.novariant = true, .nopunct = true});
  for (size_t i = 0; i < read.count; i++)
    term.letters += !oracle_has(read.at[i], "M") && !oracle_is_half_a_letter(read.at[i]);
  for (size_t i = 0; i < term.words.count; i++)
    term.unspaced |= is_of_unspaced_script(term.words.at[i]);
  term.found_inside =
      term.unspaced || (read.count >= 3 && term.words.count >= 3 && term.letters > 1);
  oracle_words_free(read);
  return term;
}

static bool crosses_space(Span span) {
  bool crosses = false;
  for (size_t i = span.start + 1; i < span.end; i++)
    crosses |= span.text->at[i].after_space;
  return crosses;
}

static bool halves_letter(Span span) {
  return span.end < span.text->count && oracle_is_half_a_letter(span.text->at[span.end]);
}

static bool is_whole(Span span) {
  return span.text->edge[span.start] && span.text->edge[span.end];
}

static bool is_piece_enough(const OracleTerm *term, Span span) {
  return !crosses_space(span) && (span.text->edge[span.start] || term->found_inside);
}

// Whether the letter at an index is the second of ae, oe, ue or aa.
static bool ends_spelt_letter(const Words *words, size_t i) {
  if (i == 0 || i >= words->count || words->at[i].after_break || words->tail[i - 1])
    return false;
  const uint64_t first = words->at[i - 1].code;
  const uint64_t second = words->at[i].code;
  return (first == 'a' && second == 'a') ||
         (second == 'e' && (first == 'a' || first == 'o' || first == 'u'));
}

// Whether the keys of the term's last letter are the first of those that the text has next.
static bool is_being_typed(const OracleTerm *term, Span span) {
  const char *keys = oracle_korean_keys(term->words.at[term->words.count - 1]);
  while (*keys && span.end < span.text->count) {
    const char *written = oracle_korean_keys(span.text->at[span.end++]);
    if (!*written)
      return false;
    for (; *written && *keys; written++, keys++) {
      if (*written != *keys)
        return false;
    }
    if (!*keys)
      return is_piece_enough(term, span);
  }
  return false;
}

// Whether the term's letters from `i` on can follow a span that has those before them.
// NOLINTNEXTLINE(misc-no-recursion): as deep as the term is long
static bool is_exact_from(const OracleTerm *term, size_t i, Span span) {
  const Words *typed = &term->words;
  const Words *text = span.text;
  const uint64_t last = typed->at[typed->count - 1].code;
  const bool korean = last >= 0x1100 && last <= 0x11FF;
  if (i == typed->count)
    return ((!halves_letter(span) || (korean && last <= 0x115F)) && is_whole(span)) ||
           ((!halves_letter(span) || korean) && is_piece_enough(term, span));
  if (korean && last > 0x115F && i > 0 && i + 1 == typed->count && is_being_typed(term, span))
    return true;
  if (span.end == text->count || text->at[span.end].code != typed->at[i].code)
    return false;
  const uint64_t written = text->tail[span.end++];
  const Span longer = {text, span.start, span.end + 1};
  return is_exact_from(term, i + 1, span) ||
         (ends_spelt_letter(typed, i + 1) && !typed->tail[i + 1] &&
          typed->at[i + 1].code == written && is_exact_from(term, i + 2, span)) ||
         (ends_spelt_letter(text, span.end) && text->at[span.end].code == typed->tail[i] &&
          is_exact_from(term, i + 1, longer));
}

// A misspelling is made of the words of scripts with spaces.
static bool is_in_spaced_words(Span span) {
  bool all = true;
  for (size_t i = span.start; i < span.end; i++) {
    const Letter letter = span.text->at[i];
    all &= (oracle_is_word_letter(letter) || !span.text->edge[i]) && !is_of_unspaced_script(letter);
  }
  return all;
}

// Whether the span's characters have a letter in one of its two spellings.
static bool has_spelling(Span span, uint64_t first, uint64_t second, bool spelt_out) {
  const Words *text = span.text;
  while (span.end < text->count && text->at[span.end].offset == text->at[span.end - 1].offset)
    span.end++;
  for (size_t i = span.start; i < span.end; i++) {
    const bool spelt =
        i + 1 < span.end && ends_spelt_letter(text, i + 1) && text->at[i + 1].code == second;
    if (text->at[i].code == first && (spelt_out ? spelt : text->tail[i] == second))
      return true;
  }
  return false;
}

static bool has_two_spellings(const Words *typed, size_t i) {
  return typed->tail[i] || ends_spelt_letter(typed, i);
}

// `choice` has a bit for each letter with two spellings, which is set to take the other.
static bool is_misspelt_as(const OracleTerm *term, size_t choice, Span span) {
  const Words *typed = &term->words;
  Letters wanted = {allocate(2 * typed->count, sizeof(Letter)), 0};
  size_t letters = term->letters;
  bool has_spellings = true;
  for (size_t i = 0; i < typed->count; i++) {
    const bool other = has_two_spellings(typed, i) && choice % 2;
    choice /= has_two_spellings(typed, i) ? 2 : 1;
    if (other && !typed->tail[i]) {
      has_spellings &= has_spelling(span, typed->at[i - 1].code, typed->at[i].code, false);
      letters -= letters > 0;
      continue;
    }
    wanted.at[wanted.count++] = typed->at[i];
    if (other) {
      has_spellings &= has_spelling(span, typed->at[i].code, typed->tail[i], true);
      wanted.at[wanted.count++].code = typed->tail[i];
    }
  }
  const size_t length = span.end - span.start;
  size_t *distances = allocate(length + 1, sizeof *distances);
  if (has_spellings)
    oracle_edit_distances(span.text->at + span.start, length, wanted, &FOLDING, distances);
  const size_t typos = has_spellings ? distances[length] : 0;
  free(distances);
  free(wanted.at);
  return typos > 0 && typos <= (size_t)(letters >= 3) + (letters >= 7) &&
         (is_whole(span) || (term->letters >= 5 && (typos < 2 || typed->count >= 8)));
}

static bool is_misspelt_from(const OracleTerm *term, Span span) {
  size_t places = 0;
  for (size_t i = 0; i < term->words.count; i++)
    places += has_two_spellings(&term->words, i);
  // A Korean syllable that may go on leaves no room for typos in another spelling.
  const Letter last = term->words.at[term->words.count - 1];
  places = places > 3 || oracle_korean_may_change(last) ? 0 : places;
  if (term->unspaced || !span.text->edge[span.start])
    return false;
  while (span.end < span.text->count && span.end - span.start < term->words.count + places + 2) {
    span.end++;
    if (crosses_space(span) || !is_in_spaced_words(span))
      return false;
    if (span.end - span.start + places + 2 < term->words.count || halves_letter(span))
      continue;
    for (size_t choice = 0; choice < (size_t)1 << places; choice++) {
      if (is_misspelt_as(term, choice, span))
        return true;
    }
  }
  return false;
}

bool oracle_finds_term(const Case *search) {
  const OracleTerm term = read_term(search->pattern);
  const Words text = oracle_words(search->text, &FOLDING);
  bool found = false;
  for (size_t start = 0; term.words.count && start < text.count && !found; start++) {
    const Span empty = {&text, start, start};
    found = is_exact_from(&term, 0, empty) || is_misspelt_from(&term, empty);
  }
  oracle_words_free(text);
  oracle_words_free(term.words);
  return found;
}
