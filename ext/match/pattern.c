// Compiles a pattern: chooses its route, and later builds its tables.
#include "match/pattern.h"

// Whether equal bytes in a text are equal characters too: neither end of the pattern may be able
// to join the bytes beside it into a longer character.
static bool stands_alone(Text source) {
  if (is_continuation(source.bytes[0]))
    return false;
  size_t last = source.size - 1;
  while (source.size - last < 4 && is_continuation(source.bytes[last]))
    last--;
  return last + announced_size(source.bytes[last]) <= source.size;
}

static bool searches_bytes(Text source, uint64_t k, Options options) {
  return k == 0 && source.size > 0 &&
         !(options & (OPTIONS_FOLDING | OPTION_CYCLIC | OPTION_IUPAC)) &&
         (!reads_utf8(options) || stands_alone(source));
}

// Whether no end of a short pattern is also its start, so that exact matches never overlap.
static bool cannot_overlap(const void *elements, size_t size, size_t element_size) {
  const uint8_t *bytes = elements;
  for (size_t shift = element_size; shift < size; shift += element_size) {
    if (bytes[0] == bytes[shift] && memcmp(bytes, bytes + shift, size - shift) == 0)
      return false;
  }
  return true;
}

static void compile_bytes(Pattern *pattern) {
  const Text source = pattern->source;
  pattern->route = ROUTE_BYTES;
  pattern->forward = zpattern_of_bytes(source.bytes, source.size);
  if ((pattern->options & OPTION_NOOVERLAP) && source.size <= HEAD_MAX &&
      cannot_overlap(source.bytes, source.size, 1))
    pattern->options &= ~(Options)OPTION_NOOVERLAP;
  needle_of_bytes(&pattern->prefilter.needle, source);
}

static void compile_symbols(Host *host, Pattern *pattern) {
  Reader reader;
  reader_open(&reader, host, pattern->source, pattern->options);
  size_t length = 0;
  while (length < HEAD_MAX && reader_next(&reader, &pattern->head[length]))
    length++;
  Symbol beyond = 0;
  const bool all_head = !reader_next(&reader, &beyond);
  pattern->head_length = length;
  if (all_head)
    pattern->k = smaller(pattern->k, length);
  if (all_head && !pattern->k &&
      (pattern->options & (OPTION_NOOVERLAP | OPTION_IUPAC)) == OPTION_NOOVERLAP &&
      cannot_overlap(pattern->head, length * sizeof(Symbol), sizeof(Symbol)))
    pattern->options &= ~(Options)OPTION_NOOVERLAP;
  needle_of_symbols(&pattern->prefilter.needle, pattern->source, pattern->options, pattern->k,
                    pattern->head, length, all_head);
  if (!length)
    pattern->route = ROUTE_NOWHERE;
  else if (all_head && !(pattern->options & OPTIONS_BEST_FIRST))
    pattern->route = ROUTE_HEAD;
  else
    pattern->route = ROUTE_WINDOW;
}

void pattern_compile(Host *host, Pattern *pattern, Text source, uint64_t k, Options options) {
  pattern_free(pattern);
  if (k == 0)
    options &= ~(Options)OPTIONS_EDITING;
  if (!reads_utf8(options))
    options &= ~(Options)(OPTION_NOACCENT | OPTION_NOVARIANT);
  pattern->source = source;
  pattern->options = options;
  pattern->k = k < UINT32_MAX ? (size_t)k : UINT32_MAX; // no pattern is that long
  if (searches_bytes(source, k, options))
    compile_bytes(pattern);
  else
    compile_symbols(host, pattern);
  prefilter_start(host, &pattern->prefilter);
  pattern->needs_no_confirming = pattern->prefilter.strategy.conclusive &&
                                 !(pattern->options & (OPTIONS_BEST_FIRST | OPTIONS_BOUNDED));
}

static void free_tables(Pattern *pattern) {
  zpattern_free(&pattern->forward);
  if (!pattern->symbols)
    return;
  zpattern_free(&pattern->backward);
  myers_free(pattern->myers);
  host_free(pattern->symbols);
  pattern->myers = NULL;
  pattern->symbols = NULL;
}

bool pattern_build_tables(Host *host, Pattern *pattern) {
  if (pattern->symbols)
    return true;
  const size_t length = read_all(host, pattern->source, pattern->options, NULL);
  if (host->status != STATUS_OK)
    return false;
  const uint64_t copies = pattern_edits(pattern) ? 1 : 2;
  Symbol *symbols = host_resize(host, NULL, copies * length, sizeof(Symbol));
  if (!symbols)
    return false;
  pattern->symbols = symbols;
  pattern->length = length;
  pattern->k = smaller(pattern->k, length);
  read_all(host, pattern->source, pattern->options, symbols);
  if (!pattern_edits(pattern)) {
    for (size_t i = 0; i < length && host_spend(host, 1); i++)
      symbols[length + i] = symbols[length - 1 - i];
    pattern->forward = zpattern_of_symbols(symbols, length);
    pattern->backward = zpattern_of_symbols(symbols + length, length);
  } else if (host->status == STATUS_OK) {
    pattern->myers = myers_new(host, symbols, length, (pattern->options & OPTION_TYPOS) != 0);
  }
  if (host->status != STATUS_OK)
    free_tables(pattern);
  return host->status == STATUS_OK;
}

void pattern_free(Pattern *pattern) {
  prefilter_free(&pattern->prefilter);
  free_tables(pattern);
}
