// Compiles a pattern: chooses its route and its filter, and later builds its tables.
#include "match/pattern.h"

#include "text/reader.h"

// A pattern that serves a few short rows is not worth a sieve.
enum { SIEVE_AFTER = 16384 };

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
  return k == 0 && source.size > 0 && !(options & (OPTIONS_FOLDING | OPTION_CYCLIC)) &&
         (!reads_utf8(options) || stands_alone(source));
}

static void read_source(Reader *reader, Host *host, const Pattern *pattern) {
  reader_start(reader, host, pattern->source, pattern->options & ~(Options)OPTION_CYCLIC,
               (Place){0, 0});
}

static void compile_bytes(Pattern *pattern) {
  const Text source = pattern->source;
  Probes *probes = &pattern->filter.probes;
  pattern->route = ROUTE_BYTES;
  pattern->forward = zpattern_of_bytes(source.bytes, source.size);
  probes->span = (unsigned)smaller(source.size, HEAD_MAX);
  memcpy(probes->word.byte, source.bytes, probes->span);
  filter_start(&pattern->filter, source.size <= HEAD_MAX, 0, pattern->options);
}

static void compile_symbols(Host *host, Pattern *pattern) {
  Probes *probes = &pattern->filter.probes;
  Reader reader;
  read_source(&reader, host, pattern);
  Symbol symbol = 0;
  Symbol all = 0;
  unsigned length = 0;
  for (; length < HEAD_MAX && reader_next(&reader, &symbol); length++) {
    pattern->head[length] = symbol;
    probes->word.byte[length] = (uint8_t)symbol;
    all |= symbol;
  }
  const bool all_head = !reader_next(&reader, &symbol);
  probes->span = length;
  if (all_head)
    pattern->k = smaller(pattern->k, length);
  // In a sketch, different characters beyond ASCII may share a byte.
  const bool distinct = all < 0x80 || !reads_utf8(pattern->options);
  filter_start(&pattern->filter, all_head && distinct, pattern->k, pattern->options);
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
    options &= ~(Options)OPTION_NOACCENT;
  pattern->source = source;
  pattern->sieve_rest = SIEVE_AFTER;
  pattern->options = options;
  pattern->k = k < UINT32_MAX ? (size_t)k : UINT32_MAX; // no pattern is that long
  if (searches_bytes(source, k, options))
    compile_bytes(pattern);
  else
    compile_symbols(host, pattern);
  pattern->scans_bytes = pattern->route == ROUTE_BYTES || !reads_utf8(options);
}

// Returns the number of folded symbols, and writes them unless `symbols` is NULL.
static size_t fold_source(Host *host, const Pattern *pattern, Symbol *symbols) {
  Reader reader;
  read_source(&reader, host, pattern);
  size_t length = 0;
  for (Symbol symbol = 0; reader_next(&reader, &symbol) && host_spend(host, 1); length++) {
    if (symbols)
      symbols[length] = symbol;
  }
  return length;
}

bool pattern_build_tables(Host *host, Pattern *pattern) {
  if (pattern->symbols)
    return true;
  const size_t length = fold_source(host, pattern, NULL);
  if (host->status != STATUS_OK)
    return false;
  const uint64_t copies = pattern_edits(pattern) ? 1 : 2;
  Symbol *symbols = host_resize(host, NULL, copies * length, sizeof(Symbol));
  if (!symbols)
    return false;
  pattern->symbols = symbols;
  pattern->length = length;
  pattern->k = smaller(pattern->k, length);
  fold_source(host, pattern, symbols);
  if (!pattern_edits(pattern)) {
    for (size_t i = 0; i < length && host_spend(host, 1); i++)
      symbols[length + i] = symbols[length - 1 - i];
    pattern->forward = zpattern_of_symbols(symbols, length);
    pattern->backward = zpattern_of_symbols(symbols + length, length);
  } else if (host->status == STATUS_OK) {
    pattern->myers = myers_new(host, symbols, length, (pattern->options & OPTION_TYPOS) != 0);
  }
  if (host->status != STATUS_OK)
    pattern_free(pattern);
  return host->status == STATUS_OK;
}

void pattern_free(Pattern *pattern) {
  zpattern_free(&pattern->forward);
  if (pattern->sieve)
    host_free(pattern->sieve);
  pattern->sieve = NULL;
  if (!pattern->symbols)
    return;
  zpattern_free(&pattern->backward);
  myers_free(pattern->myers);
  host_free(pattern->symbols);
  pattern->myers = NULL;
  pattern->symbols = NULL;
}
