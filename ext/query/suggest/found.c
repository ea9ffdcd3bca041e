// The row's own words make the query, so it marks the forms and misspellings that the row has.
#include "query/suggest/found.h"

#include "analysis/letters.h"
#include "analysis/typed_terms.h"
#include "base/sort.h"
#include "query/expand/doc_sets.h"
#include "query/suggest/spans.h"
#include "scan/query.h"
#include "text/words.h"

typedef struct {
  float best;     // the weight of its best term in the row
  bool is_common; // so it is marked only as part of a longer mark
} ClauseMarks;

typedef struct {
  ExpandedQuery *query;
  ClauseMarks *clauses;
  Occurrences marks; // the source of each is its clause
} RowMarks;

// A word such as quillo also starts the joined term of quillo.example, which is not what was found.
static void drop_longer_twins(Occurrences *marks, size_t first) {
  for (size_t i = first; i < marks->count; i++) {
    for (size_t other = first; other < marks->count && marks->at[i].span > 1; other++) {
      if (marks->at[other].start == marks->at[i].start && marks->at[other].span)
        marks->at[i].span = (uint32_t)smaller(marks->at[i].span, marks->at[other].span);
    }
  }
}

// As in the search box, a good find hides a poor one.
static void mark_clause(RowMarks *marks, SetReader *reader, uint32_t clause, Docid docid) {
  enum { MARKS_PER_TERM = 32, TERMS_PER_CLAUSE = 16 };
  const ExpansionSpan span = expansions_of(marks->query, clause);
  const size_t first = marks->marks.count;
  KeyedList had = {0};
  for (size_t i = 0; i < span.count && host_spend(reader->cursor.host, 16); i++) {
    const PostingList *list = chosen_list(reader, &span.at[i], TERMS_ALL);
    Bookmark bookmark = {0, 0};
    Joined joined[2];
    if (!list || !postings_join(&reader->cursor, list, &bookmark, &docid, 1, NULL, joined))
      continue;
    keyed_append(reader->cursor.host, &had, i, joined[0].ref);
    if (span.at[i].weight > marks->clauses[clause].best)
      marks->clauses[clause].best = span.at[i].weight;
  }
  for (size_t i = 0, terms = 0; i < had.count && terms < TERMS_PER_CLAUSE; i++) {
    const Expansion *expansion = &span.at[had.at[i].key];
    if (expansion->weight < marks->clauses[clause].best / 2)
      continue;
    postings_locate_first(&reader->cursor, chosen_list(reader, expansion, TERMS_ALL),
                          (PostingRef)had.at[i].value, clause, MARKS_PER_TERM, &marks->marks);
    terms++;
  }
  drop_longer_twins(&marks->marks, first);
  host_free(had.at);
}

// Such as "the" or "of": a short word that is one in some dozen, so that the longer the rows are,
// the more of them have it.
static bool is_function_word(const ExpandedQuery *query, size_t number) {
  enum { LETTERS_MAX = 4, ONE_IN_WORDS = 80 };
  const Clause *clause = &query->parsed.clauses.at[number];
  const Totals totals = snapshot_totals(query->lexicon.snapshot);
  const double rows = (double)totals.rows;
  const double share =
      (double)totals.all_words / ((double)totals.all_words + ONE_IN_WORDS * rows + 1);
  return clause->lookups != NO_MORE &&
         letters_in(lookup_text(&query->parsed, &query->parsed.lookups.at[clause->lookups])) <=
             LETTERS_MAX &&
         (double)query->clauses[number].rows >= 3 + rows * (share < 0.8 ? share : 0.8);
}

// Function words, if the row has a word that is much rarer. And lone letters, if it has a pair.
static void note_common_clauses(RowMarks *marks) {
  const ExpandedQuery *query = marks->query;
  const size_t count = query->parsed.clauses.count;
  uint64_t rarest = UINT32_MAX;
  bool has_gram = false;
  for (size_t i = 0; i < count; i++)
    rarest = marks->clauses[i].best > 0 && query->clauses[i].rows < rarest ? query->clauses[i].rows
                                                                           : rarest;
  for (size_t i = 0; i < count; i++) {
    ClauseMarks *clause = &marks->clauses[i];
    clause->is_common =
        clause->best > 0 && query->clauses[i].rows > 2 * rarest && is_function_word(query, i);
    has_gram |=
        query->parsed.clauses.at[i].kind == CLAUSE_GRAM && clause->best > 0 && !clause->is_common;
  }
  for (size_t i = 0; has_gram && i < count; i++) {
    const Range bytes = query->parsed.clauses.at[i].bytes;
    bool is_in_gram = false;
    for (size_t gram = 0; query->parsed.clauses.at[i].kind == CLAUSE_LETTER &&
                          marks->clauses[i].best > 0 && gram < count;
         gram++) {
      const Clause *other = &query->parsed.clauses.at[gram];
      is_in_gram |= other->kind == CLAUSE_GRAM && other->bytes.from <= bytes.from &&
                    bytes.to <= other->bytes.to;
    }
    marks->clauses[i].best = is_in_gram ? 0 : marks->clauses[i].best;
  }
}

static bool is_word_edge(Host *host, Text text, size_t offset) {
  WordMemo memo = {0};
  WordState state = word_state_at(host, &memo, text, TERM_FOLDING, (Place){offset, 0});
  Reader reader;
  Symbol next = 0;
  reader_start(&reader, host, text, TERM_FOLDING, (Place){offset, 0});
  return !reader_next(&reader, &next) || !word_goes_on(&state, reader.gap, next);
}

// A phrase marks just those words, so it is used wherever it finds them. The search box does not
// find every short piece of a word, and then the whole word is marked.
static void write_term(Host *host, Text text, Range bytes, ByteList *term) {
  enum { FOUND_INSIDE_FROM = 4, WIDENED_MAX = 160 };
  const Text piece = text_between(text, bytes.from, bytes.to);
  const bool starts_word = is_word_edge(host, text, bytes.from);
  const bool ends_word = is_word_edge(host, text, bytes.to);
  const bool is_part =
      (starts_word || starts_part(text, bytes.from)) && (ends_word || starts_part(text, bytes.to));
  const bool is_plain = !is_part && count_terms(host, piece, MINUS_IS_PUNCTUATION, 1) == 1;
  if (is_plain && (starts_word || read_all(host, piece, TERM_FOLDING, NULL) >= FOUND_INSIDE_FROM)) {
    bytes_append(host, term, piece);
    return;
  }
  const Range limits = {bytes.from - smaller(bytes.from, WIDENED_MAX), bytes.to + WIDENED_MAX};
  while (!is_part && bytes.from > limits.from && !is_word_edge(host, text, bytes.from))
    bytes.from = character_start(text, bytes.from - 1, true);
  while (!is_part && bytes.to < limits.to && !is_word_edge(host, text, bytes.to))
    bytes.to += character_size(text, bytes.to, true);
  append_as_phrase(host, term, text_between(text, bytes.from, bytes.to));
}

// Marks that overlap become one, and so do those that touch in a script with spaces.
static size_t join_marks(const RowMarks *marks, const KeyedList *order, size_t first,
                         const Range *spans, Range *bytes, bool *is_common) {
  enum { MARK_SIZE_MAX = 2 * TOKEN_SIZE_MAX };
  const Occurrence mark = marks->marks.at[order->at[first].value];
  const ClauseKind kind = marks->query->parsed.clauses.at[mark.source].kind;
  const bool is_spaced = kind != CLAUSE_LETTER && kind != CLAUSE_GRAM;
  *bytes = spans[order->at[first].value];
  *is_common = marks->clauses[mark.source].is_common;
  size_t end = first + 1;
  for (; end < order->count; end++) {
    const Occurrence next = marks->marks.at[order->at[end].value];
    const Range span = spans[order->at[end].value];
    if (column_of(next.start) != column_of(mark.start) || span.from >= bytes->to + is_spaced ||
        span.to > bytes->from + MARK_SIZE_MAX)
      break;
    bytes->to = larger(bytes->to, span.to);
    *is_common &= marks->clauses[next.source].is_common;
  }
  return end;
}

static void write_marks(const RowMarks *marks, const Row *row, const Range *spans,
                        ByteList *found) {
  enum { TERM_SIZE_MAX = 8 * TOKEN_SIZE_MAX, FOUND_SIZE_MAX = 4000 };
  Host *host = marks->query->lexicon.host;
  KeyedList order = {0};
  TermTable written = {0};
  ByteList term = {0};
  for (size_t i = 0; i < marks->marks.count; i++) {
    if (spans[i].from < spans[i].to && marks->clauses[marks->marks.at[i].source].best > 0)
      keyed_append(host, &order, marks->marks.at[i].start, i);
  }
  sort_keyed(host, order.at, order.count);
  for (size_t i = 0; i < order.count && written.terms.count < TERMS_MAX &&
                     found->count < FOUND_SIZE_MAX && host_ok(host);) {
    const Text text = row->columns[column_of(order.at[i].key)];
    Range bytes;
    bool is_common = false;
    i = join_marks(marks, &order, i, spans, &bytes, &is_common);
    if (is_common)
      continue;
    bytes.to = character_start(text, smaller(bytes.to, bytes.from + TERM_SIZE_MAX), true);
    term.count = 0;
    write_term(host, text, bytes, &term);
    const size_t count = written.terms.count;
    if (term_table_add(host, &written, bytes_text(&term), 0) == count) {
      bytes_append(host, found, text_of(count ? " " : ""));
      bytes_append(host, found, bytes_text(&term));
    }
  }
  host_free(order.at);
  host_free(term.at);
  term_table_free(&written);
}

void write_found(ExpandedQuery *query, size_t segment, Docid docid, int64_t id, ByteList *found) {
  Host *host = query->lexicon.host;
  RowSource *source = query->lexicon.source;
  RowMarks marks = {
      query, host_zeroed(host, query->parsed.clauses.count + 1, sizeof(ClauseMarks)), {0}};
  SetReader reader = {.query = query};
  const bool is_open = marks.clauses && set_reader_enter(&reader, segment);
  // The pieces of a term are marked for themselves, and signs cannot be.
  for (uint32_t clause = 0; is_open && clause < query->parsed.clauses.count; clause++) {
    if (query->parsed.clauses.at[clause].words ||
        query->parsed.clauses.at[clause].kind == CLAUSE_GRAM ||
        query->parsed.clauses.at[clause].kind == CLAUSE_FLAG)
      mark_clause(&marks, &reader, clause, docid);
  }
  set_reader_close(&reader);
  Range *spans = marks.marks.count && host_ok(host)
                     ? host_resize(host, NULL, marks.marks.count, sizeof *spans)
                     : NULL;
  Row row;
  if (spans && source->read_row(source, id, &row)) {
    find_spans(host, &source->layout, &row, marks.marks.at, marks.marks.count, spans);
    note_common_clauses(&marks);
    write_marks(&marks, &row, spans, found);
  }
  host_free(spans);
  host_free(marks.marks.at);
  host_free(marks.clauses);
}
