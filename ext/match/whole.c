// The shorter text is the pattern, and the other streams past it.
#include "match/whole.h"

#include "match/myers.h"

uint64_t whole_distance(Host *host, Text shorter, Text longer, uint64_t k, Options options) {
  enum { NAME_MAX_BYTES = 32 }; // so short a text is folded on the stack, in one pass
  Symbol on_stack[NAME_MAX_BYTES * FOLDED_MAX / 3 + 2];
  Symbol *symbols = on_stack;
  if (shorter.size > NAME_MAX_BYTES)
    symbols = host_resize(host, NULL, (uint64_t)read_all(host, shorter, options, NULL) + 1,
                          sizeof *symbols);
  const size_t length = host->status == STATUS_OK ? read_all(host, shorter, options, symbols) : 0;
  Myers *myers = length && host->status == STATUS_OK
                     ? myers_new(host, symbols, length, (options & OPTION_TYPOS) != 0)
                     : NULL;
  if (symbols != on_stack)
    host_free(symbols);
  Reader reader;
  reader_open(&reader, host, longer, options);
  uint64_t distance = 0;
  if (myers)
    distance = myers_whole(myers, k, &reader);
  else
    for (Symbol symbol = 0; distance <= k && host_spend(host, 1) && reader_next(&reader, &symbol);)
      distance++;
  myers_free(myers);
  return distance;
}
