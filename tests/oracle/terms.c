// The ways in which a term of the search box is found, tried on every stretch of the text.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

typedef struct {
  Letters folded;
  size_t letters; // as a reader counts them
  size_t typos;
  bool unspaced;
  bool found_inside;
} OracleTerm;

static bool has(Letter letter, const char *category) {
  return letter.code < CODE_POINTS && unicode_is((uint32_t)letter.code, category);
}

static bool is_of_unspaced_script(Letter letter) {
  return letter.code < CODE_POINTS && unicode_is_unspaced((uint32_t)letter.code);
}

static OracleTerm read_term(const Case *search) {
  OracleTerm term = {.folded = oracle_folded(search->pattern, search)};
  const Letters read = oracle_folded(search->pattern, &(Case){.novariant = true, .nopunct = true});
  for (size_t i = 0; i < read.count; i++)
    term.letters += !has(read.at[i], "M") && !oracle_is_half_a_letter(read.at[i]);
  for (size_t i = 0; i < term.folded.count; i++)
    term.unspaced |= is_of_unspaced_script(term.folded.at[i]);
  term.found_inside =
      term.unspaced || (read.count >= 3 && term.folded.count >= 3 && term.letters > 1);
  free(read.at);
  term.typos = term.unspaced ? 0 : (size_t)(term.letters >= 3) + (term.letters >= 7);
  return term;
}

// A misspelling is made of the words of scripts with spaces.
static bool may_be_in_misspelling(Letter letter, bool inside) {
  const bool word =
      letter.code >= CODE_POINTS || has(letter, "L") || has(letter, "N") || has(letter, "Cs");
  return (word || inside) && !is_of_unspaced_script(letter);
}

static bool is_found_from(const OracleTerm *term, Letters text, const bool *inside, size_t start,
                          const size_t *distances, size_t most) {
  const uint64_t last = term->folded.at[term->folded.count - 1].code;
  const bool half_typed = last >= 0x1100 && last <= 0x115F;
  bool crosses_space = false;
  bool only_words = true;
  for (size_t length = 1; length <= most; length++) {
    const size_t end = start + length;
    crosses_space |= length > 1 && text.at[end - 1].after_space;
    only_words &= may_be_in_misspelling(text.at[end - 1], inside[end - 1]);
    const bool halved = end < text.count && oracle_is_half_a_letter(text.at[end]);
    const bool whole = !inside[start] && !inside[end];
    if (distances[length] == 0 && (!halved || half_typed) &&
        (whole || (!crosses_space && (!inside[start] || term->found_inside))))
      return true;
    if (distances[length] <= term->typos && !halved && only_words && !crosses_space &&
        (whole || (!inside[start] && term->letters >= 5 &&
                   (distances[length] < 2 || term->folded.count >= 8))))
      return true;
  }
  return false;
}

bool oracle_finds_term(const Case *search) {
  const Case folding = {.pattern = search->pattern,
                        .typos = true,
                        .nocase = true,
                        .noaccent = true,
                        .novariant = true,
                        .nopunct = true};
  const OracleTerm term = read_term(&folding);
  const Letters text = oracle_folded(search->text, &folding);
  bool *inside = oracle_inside_words(text);
  const size_t longest = term.folded.count + term.typos;
  size_t *distances = allocate(longest + 1, sizeof *distances);
  bool found = false;
  for (size_t start = 0; term.folded.count && start < text.count && !found; start++) {
    const size_t most = longest < text.count - start ? longest : text.count - start;
    oracle_edit_distances(text.at + start, most, term.folded, &folding, distances);
    found = is_found_from(&term, text, inside, start, distances, most);
  }
  free(distances);
  free(inside);
  free(text.at);
  free(term.folded.at);
  return found;
}
