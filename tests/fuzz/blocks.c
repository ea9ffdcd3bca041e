// A stored index with any bytes in its blocks, and right checksums, is searched, audited and
// merged. tests/index/forgery.h says what an input is.
#include "index/forgery.h"
#include "support/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
  const Status status = use_forgery(input, size);
  require(status == STATUS_OK || status == STATUS_DAMAGED, "an answer, or word of the damage");
  return 0;
}
