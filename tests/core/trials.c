#include "core/trials.h"

Random random_numbers;

size_t pick(size_t bound) {
  return random_below(&random_numbers, bound);
}

size_t scaled(size_t count) {
  return (count * setting("PERCENT", 100) + 99) / 100;
}

void try_case(const char *kind, Case *search) {
  const size_t interrupt_after = pick(2) ? 0 : pick((size_t)8 << pick(10));
  check(agrees_with_oracle(search, (unsigned)(pick(32) + 32 * interrupt_after)), "%s", kind);
  case_free(search);
}

void repeat(Bytes *bytes, const char *unit, size_t count) {
  while (count--)
    bytes_add_string(bytes, unit);
}

Case case_of(const char *pattern, uint64_t k) {
  Case search = {.text = bytes_of("", 0), .pattern = bytes_of(pattern, strlen(pattern)), .k = k};
  case_set_flags(&search, (unsigned)(pick(256) & 0x7F) | (pick(2) ? 0 : (unsigned)pick(16) << 8));
  return search;
}
