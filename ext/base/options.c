// Parses the options argument.
#include "base/options.h"

// In the order of the option bits.
static const char *const OPTION_NAMES[] = {"nocase", "noaccent", "novariant", "nopunct",
                                           "edits",  "typos",    "nooverlap", "words",
                                           "cyclic", "iupac",    "html"};

static Options option_named(Text word) {
  for (unsigned bit = 0; bit < COUNT_OF(OPTION_NAMES); bit++) {
    if (text_spells(word, OPTION_NAMES[bit]))
      return 1U << bit;
  }
  return 0;
}

bool options_parse(Text words, Options *options, Text *unknown) {
  *options = 0;
  for (size_t at = 0; at < words.size; at++) {
    Text word = {words.bytes + at, 0};
    for (; at < words.size && !separates_options(words.bytes[at]); at++)
      word.size++;
    const Options option = option_named(word);
    if (word.size && !option) {
      *unknown = word;
      return false;
    }
    *options |= option;
  }
  return true;
}

const char *option_word(Options options) {
  for (unsigned bit = 0; bit < COUNT_OF(OPTION_NAMES); bit++) {
    if (options & (1U << bit))
      return OPTION_NAMES[bit];
  }
  return NULL;
}
