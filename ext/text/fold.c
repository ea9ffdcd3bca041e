// Look-ups in the generated Unicode tables.
#include "text/fold.h"

#include "text/unicode_tables.h"

// The code point of a character beyond ASCII. Stray bytes and overlong forms give 0, which neither
// folds nor stands in SEPARATOR_EDGES.
static uint32_t code_point(Symbol symbol) {
  const uint32_t low = (symbol & 0x3F) | ((symbol >> 2) & 0xFC0);
  if (symbol <= 0xFFFF)
    return symbol >= 0xC280 ? low & 0x7FF : 0;
  if (symbol <= 0xFFFFFF)
    return symbol >= 0xE0A080 ? low | ((symbol >> 4) & 0xF000) : 0;
  return symbol >= 0xF0908080 ? low | ((symbol >> 4) & 0x3F000) | ((symbol >> 6) & 0x1C0000) : 0;
}

unsigned fold_symbol(Symbol symbol, Options options, Symbol folded[FOLDED_MAX]) {
  const Options folding = options & OPTIONS_FOLDING;
  folded[0] = fold_ascii(symbol, options);
  if (!folding || symbol < 0x80)
    return 1;
  const uint32_t code = code_point(symbol);
  if (code / 64 >= COUNT_OF(FOLD_BLOCKS[0]))
    return 1;
  const unsigned entry = FOLD_ENTRIES[FOLD_BLOCKS[folding - 1][code / 64]][code % 64];
  if (!entry)
    return 1;
  const unsigned count = entry % 4;
  for (unsigned i = 0; i < count; i++)
    folded[i] = FOLD_SYMBOLS[entry / 4 + i];
  return count;
}

bool is_separator(Symbol symbol) {
  if (symbol < 0x80)
    return (symbol | 0x20) - 'a' >= 26 && symbol - '0' >= 10;
  // Inside a run, an odd number of edges lie at or below the code point.
  const uint32_t code = code_point(symbol);
  size_t below = 0;
  for (size_t above = COUNT_OF(SEPARATOR_EDGES); below < above;) {
    const size_t middle = (below + above) / 2;
    if (SEPARATOR_EDGES[middle] <= code)
      below = middle + 1;
    else
      above = middle;
  }
  return below % 2 == 1;
}

PackRules fold_pack_rules(Options options) {
  const Options folding = options & OPTIONS_FOLDING;
  return (PackRules){.lower_ascii = (options & OPTION_NOCASE) != 0,
                     .two_byte = folding ? FOLD_SKETCH_BYTES[folding - 1] : NULL};
}
