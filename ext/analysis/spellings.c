// Reads the letters as they are written, since folding drops their dots and rings.
#include "analysis/spellings.h"

#include "analysis/word_rules.h"

static Symbol tail_of_decomposed(Symbol small, Symbol mark) {
  enum { DIAERESIS = 0x308, RING = 0x30A };
  const Symbol tail = code_point(mark) == DIAERESIS ? 'e' : code_point(mark) == RING ? 'a' : 0;
  return spells_letter(small, tail) ? tail : 0;
}

Symbol spelt_tail(Text text, size_t offset) {
  enum { ANGSTROM = 0x212B };
  Symbol character = 0;
  const size_t after = offset + read_character(text, offset, true, &character);
  if (character < 0x80) {
    Symbol mark = 0;
    if (after < text.size)
      read_character(text, after, true, &mark);
    return tail_of_decomposed(character | 0x20, mark);
  }
  const uint32_t code = code_point(character);
  const uint32_t small = code | 0x20;
  if (small == 0xE4 || small == 0xF6 || small == 0xF8 || small == 0xFC) // ä ö ø ü
    return 'e';
  return small == 0xE5 || code == ANGSTROM ? 'a' : 0;
}

Spellings spellings_in(Host *host, Text text) {
  Spellings found = 0;
  Reader reader;
  reader_open(&reader, host, text, TERM_FOLDING);
  Symbol plain = 0; // the last symbol, unless it was such a letter
  for (Symbol symbol = 0; reader_next(&reader, &symbol) && host_spend(host, 2);) {
    const Symbol tail = spelt_tail(text, (size_t)reader.offset);
    if (!reader.gap && spells_letter(plain, symbol))
      found |= spelling_of(plain, symbol, true);
    if (tail)
      found |= spelling_of(symbol, tail, false);
    plain = tail ? 0 : symbol;
  }
  return found;
}
