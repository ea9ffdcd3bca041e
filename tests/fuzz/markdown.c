// Any Markdown gives tidy text, and blocks without text before it change nothing.
#include "fuzz/plain.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const Text source = {data, size};
  const ByteList plain = plain_text_of(MARKUP_MARKDOWN, source);
  require_tidy(bytes_text(&plain));
  if (!text_starts_with(source, text_of("\xEF\xBB\xBF")))
    require_plain_text(MARKUP_MARKDOWN, "> - <!-- ]: -->\n\n***\n", source, "", bytes_text(&plain));
  host_free(plain.at);
  return 0;
}
