// Takes or leaves the leeway at each place, in all combinations.
#include "analysis/variants.h"

#include "analysis/token.h"
#include "analysis/word_rules.h"

void note_leeway(const Reader *reader, const Symbol *symbol, Joint joint, Leeway *leeway,
                 bool is_first) {
  const Symbol tail = spelt_tail(reader->text, (size_t)reader->offset);
  *leeway = tail == 'e' ? LEEWAY_ADD_E : tail ? LEEWAY_ADD_A : LEEWAY_NONE;
  if (has_leading_point(reader->text, (size_t)reader->offset))
    *leeway = LEEWAY_ADD_ZERO;
  if (is_first || *leeway)
    return;
  if (!reader->gap && !added_tail(leeway[-1]) && spells_letter(symbol[-1], *symbol))
    *leeway = LEEWAY_DROP_TAIL;
  else if (!leeway[-1] && (joint & JOINT_AFTER_ZERO))
    leeway[-1] = LEEWAY_DROP_ZERO;
}

// `choice` has a bit for each place with leeway.
static void write_variant(Variant *variant, uint8_t *bytes, const Symbol *symbols,
                          const Leeway *leeway, size_t length, size_t choice) {
  size_t size = 0;
  for (size_t i = 0; i < length; i++) {
    const Leeway taken = choice & 1 ? leeway[i] : LEEWAY_NONE;
    const Symbol tail = added_tail(taken);
    choice >>= leeway[i] != LEEWAY_NONE;
    if (taken == LEEWAY_ADD_ZERO)
      bytes[size++] = '0';
    if (taken == LEEWAY_DROP_TAIL)
      variant->needs |= spelling_of(symbols[i - 1], symbols[i], false);
    if (taken == LEEWAY_DROP_TAIL || taken == LEEWAY_DROP_ZERO)
      variant->dropped++;
    else
      size += write_symbol(symbols[i], bytes + size);
    if (tail) {
      variant->needs |= spelling_of(symbols[i], tail, true);
      bytes[size++] = (uint8_t)tail;
    }
  }
  variant->folded = (Text){bytes, size};
}

Variants variants_new(Host *host, const Symbol *symbols, const Leeway *leeway, size_t length,
                      bool open_ended) {
  size_t places = 0;
  size_t sure = 0;
  for (; sure + open_ended < length && (!leeway[sure] || places < VARIED_PLACES_MAX); sure++)
    places += leeway[sure] != LEEWAY_NONE;
  const size_t first_choice = sure == length; // the term itself is no variant
  const size_t count = ((size_t)1 << places) - first_choice;
  const uint64_t room = (uint64_t)sure * sizeof(Symbol) + places;
  Variant *each = count ? host_zeroed(host, sizeof(Variant) + room, count) : NULL;
  if (!each)
    return (Variants){NULL, 0};
  for (size_t i = 0; i < count && host_spend(host, sure); i++) {
    uint8_t *bytes = (uint8_t *)(each + count) + i * (size_t)room;
    write_variant(&each[i], bytes, symbols, leeway, sure, first_choice + i);
    each[i].left_out = length - sure;
  }
  return (Variants){each, count};
}

Variants variants_of_word(Host *host, Text word) {
  Symbol symbols[TOKEN_SIZE_MAX];
  Leeway leeway[TOKEN_SIZE_MAX];
  size_t length = 0;
  Reader reader;
  reader_open(&reader, host, word, TERM_FOLDING);
  for (; length < TOKEN_SIZE_MAX && reader_next(&reader, &symbols[length]); length++)
    note_leeway(&reader, &symbols[length], JOINT_NONE, &leeway[length], !length);
  return variants_new(host, symbols, leeway, length, false);
}

void variants_free(Variants variants) {
  for (size_t i = 0; i < variants.count; i++) {
    pattern_free(&variants.each[i].exact);
    pattern_free(&variants.each[i].misspelt);
  }
  host_free(variants.each);
}
