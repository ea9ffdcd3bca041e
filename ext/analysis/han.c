// A character's rank among the traditional ones is the index of its simplified form.
#include "analysis/han.h"

#include "text/tables/han.h"

Symbol simplified_han(Symbol symbol) {
  enum { FIRST_IDEOGRAPH = 0x4E00 };
  const uint32_t index = code_point(symbol) - FIRST_IDEOGRAPH;
  if (index / 64 >= COUNT_OF(HAN_TRADITIONAL) || !(HAN_TRADITIONAL[index / 64] >> index % 64 & 1))
    return symbol;
  const unsigned rank = count_bits(HAN_TRADITIONAL[index / 64] & low_bits(index % 64));
  return symbol_of(HAN_SIMPLIFIED[HAN_RANKS[index / 64] + rank]);
}
