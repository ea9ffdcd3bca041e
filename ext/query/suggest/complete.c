// The words before the last are searched as they are. Then the words that start with the last are
// counted among those rows, the commonest first, until none is left that could have enough.
#include "query/suggest/complete.h"

#include "base/sort.h"
#include "query/suggest/spans.h"

typedef struct {
  Range bytes;
  TokenKind kind;
  size_t size;
  uint8_t folded[TOKEN_SIZE_MAX];
} LastWord;

static void note_last_word(void *visitor, const Token *token) {
  LastWord *last = visitor;
  if (!is_counted_token(token->kind))
    return;
  last->bytes = token->bytes;
  last->kind = token->kind;
  memcpy(last->folded, token->folded.bytes, last->size = token->folded.size);
}

// A word's terms differ in their tags and segments. Each term's mark leads to the word's next.
typedef struct {
  uint64_t rows; // of them all
  uint32_t terms;
  uint32_t commonest;
} StartedWord;

typedef struct {
  Search *search;
  Lexicon *lexicon;
  TermTable texts;
  LIST_OF(StartedWord) words;
  SetReader reader;
  DocidList docids;
  Expansions terms; // of one word
} Completer;

static void add_started_term(Completer *completer, size_t segment, const TermCursor *cursor) {
  Lexicon *lexicon = completer->lexicon;
  const uint32_t term = lexicon_add(lexicon, segment, cursor, 0);
  const uint32_t number = term_table_add(lexicon->host, &completer->texts, cursor->text, 0);
  StartedWord *added =
      number == completer->words.count ? LIST_EXTEND(lexicon->host, &completer->words, 1) : NULL;
  if (added)
    *added = (StartedWord){0, NO_MORE, term};
  if (!host_ok(lexicon->host) || term == NO_TERM)
    return;
  StartedWord *word = &completer->words.at[number];
  word->rows += cursor->list.count;
  if (lexicon->terms.at[term].rows > lexicon->terms.at[word->commonest].rows)
    word->commonest = term;
  uint32_t at = word->terms;
  while (at != NO_MORE && at != term)
    at = lexicon->terms.at[at].mark;
  if (at == NO_MORE) {
    lexicon->terms.at[term].mark = word->terms;
    word->terms = term;
  }
}

// Whole words, or in a script without spaces, a letter with the next.
static void find_started_words(Completer *completer, const LastWord *last) {
  Lexicon *lexicon = completer->lexicon;
  const Text start = {last->folded, last->size};
  const Tag refused = last->kind == TOKEN_LETTER ? 0 : TAG_PART | TAG_JOINED;
  TermCursor cursor = {0};
  for (size_t segment = 0; segment < lexicon->snapshot->count && host_ok(lexicon->host);
       segment++) {
    for (bool found = dictionary_seek(lexicon->host, &cursor,
                                      lexicon->snapshot->views[segment].segment, start);
         found && text_starts_with(cursor.text, start) &&
         dictionary_read_entry(lexicon->host, &cursor);
         found = dictionary_next(lexicon->host, &cursor)) {
      if (!(cursor.tag & refused))
        add_started_term(completer, segment, &cursor);
    }
  }
  block_release(&cursor.block);
}

static uint64_t count_present(Completer *completer) {
  RowSource *source = completer->lexicon->source;
  const DocidList *docids = &completer->docids;
  uint64_t count = docids->count;
  RowBlock rows = {0};
  for (size_t i = 0; source->is_evicted && i < docids->count && host_ok(completer->lexicon->host);
       i++)
    count -= source->is_evicted(source, segment_id_of(completer->lexicon->host,
                                                      completer->reader.view->segment,
                                                      docids->at[i], &rows));
  block_release(&rows.block);
  return count;
}

// Leaves in `docids` the rows that have the word and are among some others. The fewer lead.
static void intersect(Completer *completer, ExpansionSpan span, const DocidList *required) {
  DocidList *docids = &completer->docids;
  if (required && required->count < count_postings(&completer->reader, span, TERMS_ALL)) {
    Docid *copy = LIST_EXTEND(completer->lexicon->host, docids, required->count);
    if (copy)
      memcpy(copy, required->at, required->count * sizeof *copy);
    keep_having(&completer->reader, span, docids);
    return;
  }
  add_to_union(&completer->reader, span, TERMS_ALL);
  take_union(&completer->reader, docids);
  size_t kept = 0;
  for (size_t i = 0, at = 0; required && i < docids->count; i++) {
    at += docids_below(required->at + at, required->count - at, docids->at[i]);
    docids->at[kept] = docids->at[i];
    kept += at < required->count && required->at[at] == docids->at[i];
  }
  docids->count = required ? kept : docids->count;
}

static uint64_t count_hits(Completer *completer, const StartedWord *word) {
  Lexicon *lexicon = completer->lexicon;
  const DocidList *required = completer->search->required;
  if (!required && lexicon->terms.at[word->terms].mark == NO_MORE)
    return lexicon_live_rows(lexicon, word->terms, UINT64_MAX);
  completer->terms.count = 0;
  for (uint32_t term = word->terms; term != NO_MORE; term = lexicon->terms.at[term].mark) {
    Expansion *added = LIST_EXTEND(lexicon->host, &completer->terms, 1);
    if (added)
      *added = (Expansion){.term = term, .satisfies = true};
  }
  uint64_t hits = 0;
  for (size_t segment = 0; set_reader_enter(&completer->reader, segment); segment++) {
    completer->docids.count = 0;
    if (!required || required[segment].count)
      intersect(completer, (ExpansionSpan){completer->terms.at, completer->terms.count},
                required ? &required[segment] : NULL);
    hits += count_present(completer);
  }
  return hits;
}

// A hit's id is its word, and its score the number of rows.
static void collect_words(Completer *completer, uint64_t most_hits, Collector *collector) {
  Host *host = completer->lexicon->host;
  KeyedList order = {0};
  for (size_t i = 0; i < completer->words.count; i++)
    keyed_append(host, &order, ~(uint32_t)smaller((size_t)completer->words.at[i].rows, UINT32_MAX),
                 i);
  sort_keyed(host, order.at, order.count);
  for (size_t i = 0; i < order.count && host_spend(host, 64); i++) {
    const StartedWord *word = &completer->words.at[order.at[i].value];
    if ((double)(word->rows < most_hits ? word->rows : most_hits) <= collector->threshold)
      break;
    const uint64_t hits = count_hits(completer, word);
    if (hits)
      collector_add(host, collector,
                    (Hit){.score = (double)hits, .id = (int64_t)i, .docid = word->commonest});
  }
  collector_sort(host, collector);
  host_free(order.at);
}

void complete_text(Host *host, RowSource *source, Snapshot *snapshot, SearchMemory *memory,
                   Text text, size_t top, Completions *completions) {
  LastWord last = {.size = 0};
  tokenize(host, text, TEXT_OF_QUERY, note_last_word, &last);
  const Question head = {text_between(text, 0, last.bytes.from), SEARCH_EXACT | SEARCH_LITERAL,
                         NULL};
  Search *search = last.size && top ? search_new(host, source, snapshot, memory, head, NULL) : NULL;
  if (!search)
    return;
  Completer completer = {
      .search = search, .lexicon = &search->query.lexicon, .reader = {.query = &search->query}};
  Collector collector = {.wanted = top};
  const uint64_t most_hits =
      search->query.parsed.order.count ? search_count(search, true) : UINT64_MAX;
  if (most_hits)
    find_started_words(&completer, &last);
  if (host_ok(host))
    collect_words(&completer, most_hits, &collector);
  for (size_t i = 0; i < collector.hits.count && host_ok(host); i++) {
    const size_t from = completions->bytes.count;
    bytes_append(host, &completions->bytes, head.text);
    append_as_written(completer.lexicon, collector.hits.at[i].docid, false, &completions->bytes);
    Completion *added = LIST_EXTEND(host, &completions->list, 1);
    if (added)
      *added = (Completion){{from, completions->bytes.count}, (uint64_t)collector.hits.at[i].score};
  }
  set_reader_close(&completer.reader);
  term_table_free(&completer.texts);
  void *const lists[] = {completer.words.at, completer.docids.at, completer.terms.at,
                         collector.hits.at};
  for (size_t i = 0; i < COUNT_OF(lists); i++)
    host_free(lists[i]);
  search_free(search);
}
