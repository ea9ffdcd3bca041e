// The rows, the dictionary and the signature. plain_list.c has the postings.
#include "index/plain_segment.h"

#include "index/signature.h"

typedef struct {
  PlainSegment *plain;
  Docid docid;
  size_t column;
  uint64_t words;
} TokenNoter;

static void note_token(void *visitor, const Token *token) {
  TokenNoter *noter = visitor;
  const size_t size = token->folded.size;
  const PlainToken plain = {{memcpy(allocate(size, 1), token->folded.bytes, size), size},
                            token->tag,
                            noter->docid,
                            (uint64_t)noter->column << 32 | token->positions.from};
  bytes_add(&noter->plain->tokens, &plain, sizeof plain);
  noter->words += is_counted_token(token->kind);
}

static uint8_t norm_of(uint64_t words) {
  uint8_t code = 0;
  while (code < 255 && plain_length(code + 1U) <= words)
    code++;
  return code;
}

static size_t row_count(const PlainSegment *plain) {
  return plain->rows.size / sizeof(PlainRow);
}

void plain_add_row(Host *host, PlainSegment *plain, const Row *row) {
  TokenNoter noter = {plain, (Docid)row_count(plain), 0, 0};
  PlainRow added = {row->id, row->boost, {0, 0}};
  for (; noter.column < plain->layout->columns; noter.column++) {
    tokenize_column(host, row->columns[noter.column], plain->layout->markups[noter.column],
                    note_token, &noter);
    added.norms.first = noter.column ? added.norms.first : norm_of(noter.words);
  }
  added.norms.all = norm_of(noter.words);
  bytes_add(&plain->rows, &added, sizeof added);
}

static PlainToken *tokens_of(const PlainSegment *plain) {
  return (PlainToken *)(void *)plain->tokens.data;
}

static size_t token_count(const PlainSegment *plain) {
  return plain->tokens.size / sizeof(PlainToken);
}

void plain_free(PlainSegment *plain) {
  for (size_t i = 0; i < token_count(plain); i++)
    free((void *)tokens_of(plain)[i].text.bytes);
  free(plain->tokens.data);
  free(plain->rows.data);
}

static int order_of(uint64_t a, uint64_t b) {
  return (a > b) - (a < b);
}

static int order_of_texts(Text a, Text b) {
  const int order = memcmp(a.bytes, b.bytes, smaller(a.size, b.size));
  return order ? order : order_of(a.size, b.size);
}

static int order_of_terms(const PlainToken *a, const PlainToken *b) {
  const int order = order_of_texts(a->text, b->text);
  return order ? order : order_of(a->tag, b->tag);
}

static int order_of_tokens(const void *first, const void *second) {
  const PlainToken *a = first;
  const PlainToken *b = second;
  const int order = order_of_terms(a, b);
  return order                  ? order
         : a->docid != b->docid ? order_of(a->docid, b->docid)
                                : order_of(a->location, b->location);
}

static bool finds_row_and_no_neighbour(Comparison *comparison, Docid docid, RowBlock *rows) {
  const PlainRow *row = plain_row(comparison->plain, docid);
  const bool has_next = docid + 1 < row_count(comparison->plain) && row[1].id == row->id + 1;
  Docid found = 0;
  return segment_find_id(comparison->host, comparison->segment, row->id, rows, &found) &&
         found == docid &&
         (row->id == INT64_MAX || segment_find_id(comparison->host, comparison->segment,
                                                  row->id + 1, rows, &found) == has_next);
}

static bool has_same_rows(Comparison *comparison) {
  const Segment *segment = comparison->segment;
  RowBlock rows = {0};
  Totals totals = {0};
  uint64_t top_boost = 0;
  bool is_same = segment->row_count == row_count(comparison->plain);
  for (Docid docid = 0; is_same && docid < segment->row_count; docid++) {
    const PlainRow *row = plain_row(comparison->plain, docid);
    is_same = finds_row_and_no_neighbour(comparison, docid, &rows) &&
              segment_id_of(comparison->host, segment, docid, &rows) == row->id &&
              rows_reach(comparison->host, segment, docid, &rows) &&
              row_id(&rows, docid) == row->id && row_boost(&rows, docid) == row->boost &&
              row_norms(&rows, docid).first == row->norms.first &&
              row_norms(&rows, docid).all == row->norms.all;
    totals.rows += row->norms.all > 0;
    totals.first_words += plain_length(row->norms.first);
    totals.all_words += plain_length(row->norms.all);
    top_boost = row->boost > top_boost ? row->boost : top_boost;
  }
  block_release(&rows.block);
  return is_same && !memcmp(&totals, &segment->totals, sizeof totals) &&
         top_boost == segment->top_boost;
}

static bool stands_at(Host *host, TermCursor *cursor, const PlainToken *token) {
  return dictionary_read_entry(host, cursor) && !order_of_texts(cursor->text, token->text) &&
         cursor->tag == token->tag;
}

static bool seeks_rightly(Comparison *comparison, TermCursor *cursor, Text text) {
  const PlainToken *tokens = tokens_of(comparison->plain);
  size_t low = 0;
  for (size_t high = token_count(comparison->plain); low < high;) {
    const size_t middle = (low + high) / 2;
    if (order_of_texts(tokens[middle].text, text) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  const bool found = dictionary_seek(comparison->host, cursor, comparison->segment, text);
  return found == (low < token_count(comparison->plain)) &&
         (!found || stands_at(comparison->host, cursor, &tokens[low]));
}

// The term itself, a start of it, a text that ends otherwise, and any offset within it.
static bool seeks_around(Comparison *comparison, const TermCursor *term, const PlainToken *token) {
  Host *host = comparison->host;
  const size_t size = 1 + random_below(comparison->random, token->text.size);
  uint8_t *other = memcpy(allocate(size, 1), token->text.bytes, size);
  other[size - 1] = (uint8_t)(other[size - 1] + random_below(comparison->random, 3) - 1);
  TermCursor cursor = {0};
  const bool is_right =
      seeks_rightly(comparison, &cursor, token->text) &&
      seeks_rightly(comparison, &cursor, (Text){other, size}) &&
      dictionary_enter_block(host, &cursor, comparison->segment, term->block_index) &&
      dictionary_reach(host, &cursor, term->next - size) && stands_at(host, &cursor, token);
  block_release(&cursor.block);
  free(other);
  return is_right;
}

bool signature_has_part(Host *host, const TermCursor *cursor, Random *random) {
  const Text text = cursor->text;
  const size_t least = 1; // a term's start is found by seeking
  if (!is_signed_term(text, cursor->tag) || least >= text.size)
    return true;
  const size_t from = least + random_below(random, text.size - least);
  const bool at_end = random_below(random, 2);
  const size_t to = at_end ? text.size : text.size - random_below(random, text.size - from);
  const size_t block = cursor->block_index % BLOCKS_PER_STRIPE;
  uint8_t groups[BLOCKS_PER_STRIPE + 8];
  return signature_find(host, cursor->segment, cursor->block_index / BLOCKS_PER_STRIPE,
                        text_between(text, from, to), at_end, groups) > block &&
         groups[block] >> cursor->group & 1;
}

static const char *difference_in_terms(Comparison *comparison, TermCursor *term,
                                       PostingsCursor *postings) {
  Host *host = comparison->host;
  const PlainToken *tokens = tokens_of(comparison->plain);
  const size_t count = token_count(comparison->plain);
  bool found = dictionary_seek(host, term, comparison->segment, text_of(""));
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && !order_of_terms(&tokens[first], &tokens[end]))
      end++;
    if (!found || !stands_at(host, term, &tokens[first]))
      return "a term";
    if (!seeks_around(comparison, term, &tokens[first]))
      return "a seek";
    if (!signature_has_part(host, term, comparison->random))
      return "the signature";
    const char *difference =
        difference_in_list(comparison, postings, &term->list, tokens + first, end - first);
    if (difference)
      return difference;
    found = dictionary_next(host, term);
  }
  return found ? "the number of terms" : NULL;
}

const char *difference_in_segment(Comparison *comparison) {
  if (!has_same_rows(comparison))
    return "a row";
  if (token_count(comparison->plain))
    qsort(tokens_of(comparison->plain), token_count(comparison->plain), sizeof(PlainToken),
          order_of_tokens);
  comparison->met->signatures += signature_stripes(comparison->segment);
  TermCursor term = {0};
  PostingsCursor postings = {.host = comparison->host};
  postings_enter(&postings, comparison->segment);
  const char *difference = difference_in_terms(comparison, &term, &postings);
  postings_close(&postings);
  block_release(&term.block);
  return difference;
}
