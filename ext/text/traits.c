// The look-up in the generated table of traits.
#include "text/traits.h"

#include "text/tables/traits.h"

Traits traits_of(Symbol symbol) {
  const uint32_t code = code_point(symbol);
  if (code == NO_CODE_POINT)
    return TRAIT_WORD | CLUSTER_CONTROL;
  return TRAIT_KINDS[TRAIT_ROWS[TRAIT_BLOCKS[code / 256]][code % 256]];
}
