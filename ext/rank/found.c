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
  Host *host;
  LIST_OF(Mark) marks;
  float *best; // the weightiest sense of each clause in the row
  uint32_t *counts;
} RowMarks;

static void note_mark(void *visitor, const Occurrence *occurrence) {
  enum { MARKS_PER_CLAUSE = 64 }; // beyond them only a better sense adds to the list
  RowMarks *marks = visitor;
  const Sense *sense = occurrence->sense;
  float *best = &marks->best[sense->clause];
  if (marks->counts[sense->clause]++ >= MARKS_PER_CLAUSE && sense->weight <= *best)
    return;
  *best = sense->weight > *best ? sense->weight : *best;
  Mark *mark = LIST_EXTEND(marks->host, &marks->marks, 1);
  if (mark)
    *mark = (Mark){sense->clause, occurrence->column, occurrence->bytes, sense->weight,
                   occurrence->kind == WORD_LETTER || occurrence->kind == WORD_PAIR};
}

// A clause is left out if it is very common and the row has one that is much rarer, and so is a
// lone character where the row has a pair.
static void drop_common_clauses(const Search *search, float *best) {
  const Plan *plan = &search->plan;
  const Clause *clauses = search->request.clauses.at;
  const size_t count = search->request.clauses.count;
  const double very_common = 3 + (double)search->stack->totals.rows / 16;
  double rarest = 1e300;
  for (size_t i = 0; i < count; i++)
    rarest = best[i] > 0 && plan->clauses[i].family_rows < rarest ? plan->clauses[i].family_rows
                                                                  : rarest;
  for (size_t i = 0; i < count; i++) {
    const double rows = plan->clauses[i].family_rows;
    best[i] = rows >= very_common && rows > 2 * rarest ? 0 : best[i];
  }
  for (size_t first = 0, end = 0; first < count; first = end) {
    bool has_pair = false;
    for (; end < count && clauses[end].term == clauses[first].term; end++)
      has_pair |= clauses[end].kind == WORD_PAIR && best[end] > 0;
    for (size_t i = first; i < end && has_pair; i++)
      best[i] = clauses[i].kind == WORD_LETTER ? 0 : best[i];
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
    const float best = marks->best[mark->clause];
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
    for (i++; i < order.count; i++) {
      const Mark *next = &marks->marks.at[order.at[i].value];
      if (next->column != mark.column || next->bytes.from >= mark.bytes.to + !mark.is_unspaced ||
          next->bytes.to > mark.bytes.from + MARK_SIZE_MAX)
        break;
      mark.bytes.to = larger(mark.bytes.to, next->bytes.to);
    }
    const Text text = columns[mark.column];
    mark.bytes.to =
        character_start(text, smaller(mark.bytes.to, mark.bytes.from + 4 * MARK_SIZE_MAX), true);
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
  RowMarks marks = {.host = host,
                    .best = host_zeroed(host, clauses, sizeof(float)),
                    .counts = host_zeroed(host, clauses, sizeof(uint32_t))};
  const Text *columns = marks.best && marks.counts ? source->read_row(source, host, id) : NULL;
  if (columns) {
    read_occurrences(host, &search->plan, columns, source->columns, note_mark, &marks);
    drop_common_clauses(search, marks.best);
    write_marks(&marks, columns, found);
  }
  host_free(marks.marks.at);
  host_free(marks.best);
  host_free(marks.counts);
}
