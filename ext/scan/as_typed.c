// Compares under a folding that keeps accents and punctuation.
#include "scan/as_typed.h"

// With `signs_only`, passes over all but accents and punctuation.
static bool next_compared(Reader *reader, bool signs_only, Symbol *symbol) {
  while (reader_next(reader, symbol) && host_spend(reader->host, 1)) {
    if (!signs_only || (*symbol >= symbol_of(0x300) && *symbol <= symbol_of(0x36F)) ||
        (*symbol > ' ' && (traits_of(*symbol) & (TRAIT_SEPARATOR | TRAIT_TRADE))))
      return true;
  }
  return false;
}

static bool compare(Host *host, Text a, Text b, bool signs_only) {
  if (texts_equal(a, b))
    return true;
  Reader readers[2];
  reader_open(&readers[0], host, a, OPTION_NOVARIANT | OPTION_NOCASE);
  reader_open(&readers[1], host, b, OPTION_NOVARIANT | OPTION_NOCASE);
  for (;;) {
    Symbol symbols[2] = {0, 0};
    const bool more = next_compared(&readers[0], signs_only, &symbols[0]);
    if (more != next_compared(&readers[1], signs_only, &symbols[1]))
      return false;
    if (!more || symbols[0] != symbols[1])
      return !more;
  }
}

bool read_alike(Host *host, Text a, Text b) {
  return compare(host, a, b, false);
}

// The character before or after an edge, which moves over it.
static Text pass_character(Text text, size_t *edge, bool forward) {
  const size_t old = *edge;
  *edge = forward ? old + character_size(text, old, true) : character_start(text, old - 1, true);
  return text_between(text, smaller(old, *edge), larger(old, *edge));
}

// Moves an edge in the text outward for as long as it agrees with what was typed beyond an edge of
// the term. True if all of that agrees.
static bool pass_punctuation(const Verifier *verifier, size_t *edge, Text typed, size_t typed_edge,
                             bool forward) {
  while (typed_edge != (forward ? typed.size : 0) && host_spend(verifier->host, 4)) {
    size_t moved = *edge;
    if (moved == (forward ? verifier->text.size : 0) ||
        !read_alike(verifier->host, pass_character(typed, &typed_edge, forward),
                    pass_character(verifier->text, &moved, forward)))
      return false;
    *edge = moved;
  }
  return true;
}

bool widen_as_typed(const Verifier *verifier, Find *find) {
  const Term *first = &verifier->query->terms[find->first_term];
  const Term *last = &verifier->query->terms[find->last_term];
  const uint8_t *typed = first->typed.bytes + first->letters.from;
  const bool letters =
      compare(verifier->host, text_between(verifier->text, find->bytes.from, find->bytes.to),
              (Text){typed, (size_t)(last->typed.bytes + last->letters.to - typed)},
              first != last || find->typos);
  const bool before =
      pass_punctuation(verifier, &find->bytes.from, first->typed, first->letters.from, false);
  const bool after =
      pass_punctuation(verifier, &find->bytes.to, last->typed, last->letters.to, true);
  find->word_end = larger(find->word_end, find->bytes.to);
  return letters && before && after;
}
