// Notes the tokens as they come, row by row, and sorts them by term when a run is written.
#include "index/builder.h"

#include "base/sort.h"
#include "index/merge.h"
#include "index/term_table.h"

typedef struct {
  uint32_t owner; // the term, and once they are sorted by term, the field
  uint32_t position;
} NotedToken;

// One column of one row.
typedef struct {
  Docid docid;
  uint32_t column;
  uint32_t first_token;
} NotedField;

typedef struct {
  int64_t id;
  uint64_t boost;
  Norms norms;
} NotedRow;

struct Builder {
  Host *host;
  Destination *destination;
  TermTable terms;
  LIST_OF(NotedToken) tokens;
  LIST_OF(NotedField) fields;
  LIST_OF(NotedRow) rows;
  LIST_OF(SegmentView) runs;
  // What is being read.
  const Row *row;
  uint32_t column;
  uint64_t length;
};

Builder *builder_new(Host *host, Destination *destination) {
  Builder *builder = host_ok(host) ? host_zeroed(host, 1, sizeof *builder) : NULL;
  if (builder) {
    builder->host = host;
    builder->destination = destination;
  }
  return builder;
}

// Eight bytes of a term, first byte highest. Past its end come a 0, which no text has, and its tag.
static uint64_t sort_key(const TermTable *table, uint32_t number, size_t from) {
  enum { TAG_BYTES = 3 };
  const Text text = term_table_text(table, number);
  const Tag tag = table->terms.at[number].tag;
  uint64_t key = 0;
  for (size_t at = from; at < from + 8; at++) {
    const size_t to_last = text.size + TAG_BYTES - at;
    key = key << 8 | (at < text.size        ? text.bytes[at]
                      : to_last < TAG_BYTES ? tag >> 8 * to_last & 0xFF
                                            : 0);
  }
  return key;
}

// For terms that agree in their first `from` bytes.
// NOLINTNEXTLINE(misc-no-recursion): one level for each eight bytes of a term
static void sort_terms(Host *host, const TermTable *table, Keyed *terms, size_t count,
                       size_t from) {
  for (size_t i = 0; i < count; i++)
    terms[i].key = sort_key(table, (uint32_t)terms[i].value, from);
  if (!sort_keyed(host, terms, count))
    return;
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && terms[end].key == terms[first].key)
      end++;
    if (end - first > 1)
      sort_terms(host, table, terms + first, end - first, from + 8);
  }
}

// Puts the tokens in their terms' order, and leaves in `ends` where each term's end.
static void sort_tokens(const Builder *builder, const Keyed *order, uint32_t *ends,
                        NotedToken *sorted) {
  const NotedToken *noted = builder->tokens.at;
  for (size_t i = 0; i < builder->tokens.count; i++)
    ends[noted[i].owner]++;
  for (uint32_t i = 0, before = 0; i < builder->terms.terms.count; i++) {
    before += ends[order[i].value];
    ends[order[i].value] = before - ends[order[i].value];
  }
  for (uint32_t field = 0, i = 0; field < builder->fields.count; field++) {
    const size_t end = field + 1 < builder->fields.count ? builder->fields.at[field + 1].first_token
                                                         : builder->tokens.count;
    for (; i < end; i++)
      sorted[ends[noted[i].owner]++] = (NotedToken){field, noted[i].position};
  }
}

static void write_noted_terms(Builder *builder, SegmentWriter *writer) {
  Host *host = builder->host;
  const TermTable *table = &builder->terms;
  const size_t count = table->terms.count;
  Keyed *order = host_resize(host, NULL, count, sizeof *order);
  for (size_t i = 0; order && i < count; i++)
    order[i].value = i;
  if (order)
    sort_terms(host, table, order, count, 0);
  uint32_t *ends = host_zeroed(host, count, sizeof *ends);
  NotedToken *sorted = host_resize(host, NULL, builder->tokens.count, sizeof *sorted);
  const bool has_room = order && ends && sorted && host_ok(host);
  if (has_room)
    sort_tokens(builder, order, ends, sorted);
  for (size_t i = 0, next = 0; has_room && i < count && host_spend(host, 32); i++) {
    const uint32_t term = (uint32_t)order[i].value;
    for (; next < ends[term]; next++) {
      const NotedField *field = &builder->fields.at[sorted[next].owner];
      writer_add_occurrence(writer, field->docid,
                            location_at(field->column, sorted[next].position));
    }
    writer_end_term(writer, term_table_text(table, term), table->terms.at[term].tag);
  }
  host_free(sorted);
  host_free(ends);
  host_free(order);
}

static SegmentName write_run(Builder *builder) {
  SegmentWriter *writer = writer_new(builder->host, builder->destination);
  if (!writer)
    return (SegmentName){0, 0};
  for (size_t i = 0; i < builder->rows.count; i++) {
    const NotedRow *row = &builder->rows.at[i];
    writer_add_row(writer, row->id, row->norms, row->boost);
  }
  if (builder->tokens.count)
    write_noted_terms(builder, writer);
  term_table_free(&builder->terms);
  builder->tokens.count = builder->fields.count = builder->rows.count = 0;
  return writer_finish(writer);
}

static void add_run(Builder *builder) {
  Segment *segment = segment_open(builder->host, builder->destination->home, write_run(builder));
  SegmentView *run = segment ? LIST_EXTEND(builder->host, &builder->runs, 1) : NULL;
  if (run)
    *run = (SegmentView){.segment = segment};
  else
    segment_release(segment);
}

// With what writing the run will take.
static bool is_full(const Builder *builder) {
  return 2 * sizeof(NotedToken) * builder->tokens.count + sizeof(NotedRow) * builder->rows.count +
             sizeof(NotedField) * builder->fields.count + 64 * builder->terms.terms.count +
             builder->terms.bytes.count >
         builder->destination->budget;
}

static bool start_row(Builder *builder) {
  if (is_full(builder))
    add_run(builder);
  NotedRow *row = host_ok(builder->host) ? LIST_EXTEND(builder->host, &builder->rows, 1) : NULL;
  if (row)
    *row = (NotedRow){builder->row->id, builder->row->boost, {0, 0}};
  return row != NULL;
}

static bool start_field(Builder *builder) {
  NotedField *field = LIST_EXTEND(builder->host, &builder->fields, 1);
  if (field)
    *field = (NotedField){(Docid)builder->rows.count - 1, builder->column,
                          (uint32_t)builder->tokens.count};
  return field != NULL;
}

static void note_token(void *visitor, const Token *token) {
  enum { TOKENS_BETWEEN_CHECKS = 16 };
  Builder *builder = visitor;
  Host *host = builder->host;
  builder->length += is_counted_token(token->kind);
  // A row can go on in the next run, which then starts with the same id.
  if (!host_ok(host) || (builder->tokens.count % TOKENS_BETWEEN_CHECKS == 0 && is_full(builder) &&
                         !(start_row(builder) && start_field(builder))))
    return;
  const uint32_t term = term_table_add(host, &builder->terms, token->folded, token->tag);
  NotedToken *noted = term == NO_TERM ? NULL : LIST_EXTEND(host, &builder->tokens, 1);
  if (noted)
    *noted = (NotedToken){term, (uint32_t)token->positions.from};
}

void builder_add_row(Builder *builder, const Row *row) {
  const Layout *layout = builder->destination->home.layout;
  builder->row = row;
  if (!start_row(builder))
    return;
  Norms norms = {0, 0};
  builder->length = 0;
  for (builder->column = 0; builder->column < layout->columns; builder->column++) {
    const Text text = row->columns[builder->column];
    if (text.size && host_ok(builder->host) && start_field(builder))
      tokenize_column(builder->host, text, layout->markups[builder->column], note_token, builder);
    norms.all = code_of_length(builder->length);
    norms.first = builder->column ? norms.first : norms.all;
  }
  if (host_ok(builder->host))
    builder->rows.at[builder->rows.count - 1].norms = norms;
}

Segment *builder_finish(Builder *builder) {
  Host *host = builder->host;
  Destination *destination = builder->destination;
  Merge merge = {.input_count = builder->runs.count + 1, .erases_inputs = true};
  if (builder->runs.count)
    add_run(builder);
  else
    merge = (Merge){.output = write_run(builder), .phase = MERGE_SIGNATURE};
  term_table_free(&builder->terms);
  host_free(builder->tokens.at);
  host_free(builder->fields.at);
  host_free(builder->rows.at);
  if (host_ok(host))
    merge_advance(host, destination, builder->runs.at, &merge, UINT64_MAX);
  for (size_t i = 0; i < builder->runs.count; i++)
    segment_release(builder->runs.at[i].segment);
  host_free(builder->runs.at);
  host_free(builder);
  return segment_open(host, destination->home, merge.output);
}
