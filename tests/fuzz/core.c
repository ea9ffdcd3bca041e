// The core against the oracle. An input is five control bytes, the pattern, a newline and the text.
#include "core/compare.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { FLAGS, K, VARIATION, PADDING, INTERRUPT, CONTROLS, PATTERN_MAX = 140 };
  const uint8_t *newline = size > CONTROLS ? memchr(data + CONTROLS, '\n', size - CONTROLS) : NULL;
  if (!newline || newline - data > CONTROLS + PATTERN_MAX)
    return 0;
  Case search = {.text = bytes_of("", 0),
                 .pattern = bytes_of(data + CONTROLS, (size_t)(newline - data) - CONTROLS),
                 .k = data[K] < 0xC0    ? data[K] % 4
                      : data[K] == 0xFF ? INT64_MAX
                                        : data[K] % 64,
                 .context = data[VARIATION] / 32};
  case_set_flags(&search, data[FLAGS] | data[PADDING] % 16U << 8);
  // The highest values push the text across the end of the first block.
  if (data[PADDING] >= 0xF8 && search.pattern.size < 12) {
    for (size_t i = 0; i < 4000; i++)
      bytes_add_code_point(&search.text, 'a' + (uint32_t)(i * i % 23));
  }
  bytes_add(&search.text, newline + 1, size - (size_t)(newline + 1 - data));
  require(agrees_with_oracle(&search, data[VARIATION] % 32 + 32U * data[INTERRUPT]),
          "agreement with the oracle");
  case_free(&search);
  return 0;
}
