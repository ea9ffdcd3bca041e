// The index has only folded words, so a word's spelling comes from a row that has it.
#include "rank/corrected.h"

#include "rank/reading.h"

typedef struct {
  uint32_t word;
  const Text *columns;
  Text written;
} WrittenWord;

static void note_written(void *visitor, const Occurrence *occurrence) {
  WrittenWord *sought = visitor;
  if (occurrence->sense->word == sought->word && !sought->written.size)
    sought->written = text_between(sought->columns[occurrence->column], occurrence->bytes.from,
                                   occurrence->bytes.to);
}

static bool has_capital(Text text) {
  Symbol symbol = 0;
  for (size_t at = 0; at < text.size;) {
    at += read_character(text, at, true, &symbol);
    if (traits_of(symbol) & TRAIT_CAPITAL)
      return true;
  }
  return false;
}

// Folding the small letters too would make ss of ß.
static void append_in_lower_case(Host *host, ByteList *list, Text text) {
  Symbol symbol = 0;
  for (size_t at = 0; at < text.size;) {
    at += read_character(text, at, true, &symbol);
    Folded lower = {.count = 1, .symbols = {symbol}};
    if (traits_of(symbol) & TRAIT_CAPITAL)
      fold_symbol(symbol, OPTION_NOCASE, &lower);
    uint8_t bytes[4];
    bytes_append(host, list, (Text){bytes, write_symbol(lower.symbols[0], bytes)});
  }
}

static void append_correction(Search *search, const PlanClause *clause, Text typed,
                              ByteList *corrected) {
  Host *host = search->host;
  RowSource *source = search->source;
  WrittenWord sought = {clause->correction, source->read_row(source, host, clause->corrected_in),
                        text_of("")};
  if (sought.columns)
    read_occurrences(host, &search->plan, sought.columns, source->columns, note_written, &sought);
  if (!sought.written.size)
    sought.written = word_table_text(&search->plan.lexicon, clause->correction);
  if (has_capital(typed))
    bytes_append(host, corrected, sought.written);
  else
    append_in_lower_case(host, corrected, sought.written);
}

bool write_corrected(Search *search, ByteList *corrected) {
  const Text query = search->request.typed;
  size_t copied = 0;
  for (size_t i = 0; i < search->request.clauses.count && host_ok(search->host); i++) {
    const Range bytes = search->request.clauses.at[i].bytes;
    if (search->plan.clauses[i].correction == NO_WORD || bytes.from < copied)
      continue;
    bytes_append(search->host, corrected, text_between(query, copied, bytes.from));
    append_correction(search, &search->plan.clauses[i], text_between(query, bytes.from, bytes.to),
                      corrected);
    copied = bytes.to;
  }
  if (copied)
    bytes_append(search->host, corrected, text_between(query, copied, query.size));
  return copied > 0;
}
