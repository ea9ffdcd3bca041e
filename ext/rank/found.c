// The row's own words make the query, so it marks the forms and misspellings that the row has.
#include "rank/found.h"

#include "rank/reading.h"

typedef struct {
  uint32_t clause;
  size_t column;
  Range bytes;
  float weight;
  bool is_unspaced;
} Mark;

typedef struct {
  float best; // its weightiest sense in the row
  uint32_t count;
  bool is_common; // so it is marked only as part of a longer mark
} ClauseMarks;

typedef struct {
  Host *host;
  LIST_OF(Mark) marks;
  ClauseMarks *clauses;
} RowMarks;

static void note_mark(void *visitor, const Occurrence *occurrence) {
  enum { MARKS_PER_CLAUSE = 64 }; // beyond them only a better sense adds to the list
  RowMarks *marks = visitor;
  const Sense *sense = occurrence->sense;
  ClauseMarks *clause = &marks->clauses[sense->clause];
  if (clause->count++ >= MARKS_PER_CLAUSE && sense->weight <= clause->best)
    return;
  clause->best = sense->weight > clause->best ? sense->weight : clause->best;
  Mark *mark = LIST_EXTEND(marks->host, &marks->marks, 1);
  if (mark)
    *mark = (Mark){sense->clause, occurrence->column, occurrence->bytes, sense->weight,
                   occurrence->kind == WORD_LETTER || occurrence->kind == WORD_PAIR};
}

// A very common word is one in some hundred, so the longer the rows, the more of them have it.
static double rows_of_very_common(Totals totals) {
  const double rows = (double)totals.rows;
  const double words = (double)totals.all_words;
  const double share = words / (words + 250 * rows + 1);
  return 3 + rows * (share > 1.0 / 16 ? share : 1.0 / 16);
}

// Those that are very common, if the row has one that is much rarer.
static void note_common_clauses(const Search *search, ClauseMarks *marks) {
  const PlanClause *clauses = search->plan.clauses;
  const size_t count = search->request.clauses.count;
  const double very_common = rows_of_very_common(search->stack->totals);
  double rarest = 1e300;
  for (size_t i = 0; i < count; i++)
    rarest = marks[i].best > 0 && clauses[i].family_rows < rarest ? clauses[i].family_rows : rarest;
  for (size_t i = 0; i < count; i++)
    marks[i].is_common =
        clauses[i].family_rows >= very_common && clauses[i].family_rows > 2 * rarest;
}

// Of each term of which the row has a pair that is marked.
static void drop_lone_letters(const Request *request, ClauseMarks *marks) {
  const Clause *clauses = request->clauses.at;
  for (size_t first = 0, end = 0; first < request->clauses.count; first = end) {
    bool has_pair = false;
    for (; end < request->clauses.count && clauses[end].term == clauses[first].term; end++)
      has_pair |= clauses[end].kind == WORD_PAIR && marks[end].best > 0 && !marks[end].is_common;
    for (size_t i = first; i < end && has_pair; i++)
      marks[i].best = clauses[i].kind == WORD_LETTER ? 0 : marks[i].best;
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

// The marks that count, by their places. As in the search box, a good find hides a poor one.
static void order_marks(const RowMarks *marks, KeyedList *order) {
  for (size_t i = 0; i < marks->marks.count; i++) {
    const Mark *mark = &marks->marks.at[i];
    const float best = marks->clauses[mark->clause].best;
    if (best > 0 && mark->weight >= best / 2)
      keyed_append(marks->host, order, (uint64_t)mark->column << 32 | mark->bytes.from, i);
  }
  sort_keyed(marks->host, order->at, order->count);
}

static void write_marks(const RowMarks *marks, const Text *columns, ByteList *found) {
  enum { MARK_SIZE_MAX = 2 * WORD_SIZE_MAX, FOUND_SIZE_MAX = 4000 };
  Host *host = marks->host;
  KeyedList order = {0};
  WordTable written = {0};
  ByteList term = {0};
  order_marks(marks, &order);
  for (size_t i = 0; i < order.count && written.words.count < TERMS_MAX &&
                     found->count < FOUND_SIZE_MAX && host_ok(host);) {
    Mark mark = marks->marks.at[order.at[i].value];
    bool is_common = marks->clauses[mark.clause].is_common;
    for (i++; i < order.count; i++) {
      const Mark *next = &marks->marks.at[order.at[i].value];
      if (next->column != mark.column || next->bytes.from >= mark.bytes.to + !mark.is_unspaced ||
          next->bytes.to > mark.bytes.from + MARK_SIZE_MAX)
        break;
      mark.bytes.to = larger(mark.bytes.to, next->bytes.to);
      is_common &= marks->clauses[next->clause].is_common;
    }
    if (is_common)
      continue;
    const Text text = columns[mark.column];
    mark.bytes.to = character_start(
        text, smaller(mark.bytes.to, mark.bytes.from + (size_t)4 * MARK_SIZE_MAX), true);
    term.count = 0;
    write_term(host, text, mark.bytes, &term);
    const size_t count = written.words.count;
    if (word_table_add(host, &written, bytes_text(&term), 0) == count) {
      bytes_append(host, found, text_of(count ? " " : ""));
      bytes_append(host, found, bytes_text(&term));
    }
  }
  host_free(order.at);
  host_free(term.at);
  word_table_free(&written);
}

void write_found(Search *search, int64_t id, ByteList *found) {
  Host *host = search->host;
  RowSource *source = search->source;
  const size_t clauses = search->request.clauses.count;
  RowMarks marks = {.host = host, .clauses = host_zeroed(host, clauses, sizeof(ClauseMarks))};
  const Text *columns = marks.clauses ? source->read_row(source, host, id) : NULL;
  if (columns) {
    read_occurrences(host, &search->plan, columns, source->columns, note_mark, &marks);
    note_common_clauses(search, marks.clauses);
    drop_lone_letters(&search->request, marks.clauses);
    write_marks(&marks, columns, found);
  }
  host_free(marks.marks.at);
  host_free(marks.clauses);
}
