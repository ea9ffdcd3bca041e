#include "index/plain_ranking.h"

#include "rank/closeness.h"
#include "rank/planner.h"
#include "support/check.h"

#include <stdlib.h>

typedef struct {
  Host *host;
  PlainTable *table;
  PlainRow *row;
  uint64_t length;
} TableReading;

static void note_use(void *visitor, const Word *word) {
  TableReading *reading = visitor;
  PlainTable *table = reading->table;
  const uint32_t number =
      word_table_add(reading->host, &table->vocabulary, word->folded, word->tag);
  if (number == table->words.count)
    *(PlainWord *)LIST_EXTEND(reading->host, &table->words, 1) = (PlainWord){0};
  PlainWord *entry = &table->words.at[number];
  entry->rows += entry->last_row != reading->row;
  entry->last_row = reading->row;
  entry->is_present |= !reading->row->is_replaced && !reading->row->is_gone;
  numbers_append(reading->host, &reading->row->words, number);
  reading->length += is_counted_word(word->kind);
}

void plain_table_read(Host *host, PlainTable *table) {
  for (PlainRow *row = table->rows.at; row < table->rows.at + table->rows.count; row++) {
    TableReading reading = {host, table, row, 0};
    for (size_t column = 0; column < table->columns; column++) {
      read_words(host, row->columns[column], READ_AS_ROW, note_use, &reading);
      row->column_ends[column] = row->words.count;
      row->lengths.all = code_of_length(reading.length);
      row->lengths.first = column ? row->lengths.first : row->lengths.all;
    }
  }
}

void plain_table_free(PlainTable *table) {
  for (size_t i = 0; i < table->rows.count; i++)
    host_free(table->rows.at[i].words.at);
  host_free(table->rows.at);
  host_free(table->words.at);
  word_table_free(&table->vocabulary);
}

static WordTag tag_of(const WordTable *words, uint32_t number) {
  return words->words.at[number].tag;
}

static uint32_t word_of_sense(const PlainTable *table, const Plan *plan, const Sense *sense) {
  return word_table_find(&table->vocabulary, word_table_text(&plan->lexicon, sense->word),
                         tag_of(&plan->lexicon, sense->word));
}

typedef struct {
  double *likeness; // of each word of the vocabulary
  uint64_t rows_as_typed;
  bool is_there;
} Meanings;

static void compare_with_all(const PlainTable *table, Sought *sought, bool by_typos,
                             Meanings *meanings) {
  for (uint32_t word = 0; word < table->words.count; word++) {
    const Text text = word_table_text(&table->vocabulary, word);
    const WordTag tag = tag_of(&table->vocabulary, word);
    const Likeness likeness =
        by_typos ? likeness_by_typos(sought, text, tag) : likeness_of(sought, text, tag);
    if (likeness.kind != LIKE_NOTHING && likeness.value > meanings->likeness[word])
      meanings->likeness[word] = likeness.value;
    meanings->rows_as_typed += likeness.kind == LIKE_SAME ? table->words.at[word].rows : 0;
    meanings->is_there |= likeness.kind == LIKE_SAME && table->words.at[word].is_present;
  }
}

static bool clause_agrees(const PlainTable *table, const Search *search, size_t clause) {
  const Request *request = &search->request;
  const Plan *plan = &search->plan;
  const Wording *typed = &request->wordings.at[request->clauses.at[clause].wordings];
  Meanings meanings = {.likeness = allocate(table->words.count + 1, sizeof(double))};
  for (uint32_t at = request->clauses.at[clause].wordings; at != NO_MORE;
       at = request->wordings.at[at].next) {
    Sought sought = sought_for(request, &request->wordings.at[at]);
    compare_with_all(table, &sought, false, &meanings);
  }
  Sought sought = sought_for(request, typed);
  if (!meanings.is_there && (typed->ways & WAY_SPLIT) && (typed->ways & WAY_TYPOS) &&
      sought_start_typos(search->host, &sought))
    compare_with_all(table, &sought, true, &meanings);
  sought_end_typos(&sought);
  bool agrees = true;
  for (size_t i = plan->clauses[clause].senses.from; i < plan->clauses[clause].senses.to; i++) {
    const Sense *sense = &plan->senses.at[i];
    const uint32_t word = word_of_sense(table, plan, sense);
    if (is_split(plan, sense))
      continue;
    const double share = word == NO_WORD ? 0 : sense->likeness.value / meanings.likeness[word];
    agrees &= (share == 1 || share == DESPITE_START) &&
              plan->words.at[sense->word].rows == table->words.at[word].rows;
    meanings.likeness[word == NO_WORD ? table->words.count : word] = 0;
  }
  // A short and common word is not looked for in compounds.
  const double left_out = meanings.rows_as_typed >= COMMON_WORD_ROWS ? AS_COMPOUND : 0;
  for (size_t word = 0; word < table->words.count; word++)
    agrees &= meanings.likeness[word] <= left_out;
  free(meanings.likeness);
  return agrees;
}

bool plain_senses_agree(const PlainTable *table, const Search *search) {
  for (size_t clause = 0; clause < search->request.clauses.count; clause++) {
    if (!clause_agrees(table, search, clause))
      return false;
  }
  return true;
}

typedef struct {
  const PlainTable *table;
  const Search *search;
  UseWeights use_weights;
  uint32_t *sense_words; // in the table's vocabulary
  bool takes_late_splits;
} Scoring;

static size_t uses_of(const PlainRow *row, uint32_t word, size_t *first_column) {
  size_t uses = 0;
  for (size_t i = 0; i < row->words.count; i++) {
    if (row->words.at[i] != word || uses++)
      continue;
    for (*first_column = 0; row->column_ends[*first_column] <= i;)
      ++*first_column;
  }
  return uses;
}

// With any accents. For a title, only of whole words that the first column has.
static size_t uses_of_text(const PlainTable *table, const PlainRow *row, Text text,
                           bool for_title) {
  size_t uses = 0;
  for (size_t i = 0; i < row->words.count; i++) {
    const uint32_t word = row->words.at[i];
    size_t column = 0;
    uses += texts_equal(word_table_text(&table->vocabulary, word), text) &&
            !(tag_of(&table->vocabulary, word) & (TAG_JOINED | (for_title ? TAG_PART : 0))) &&
            uses_of(row, word, &column) && !(for_title && column);
  }
  return uses;
}

static bool has_query_as_title(const Scoring *scoring, const PlainRow *row) {
  const Request *request = &scoring->search->request;
  bool has_all = request->title.count && row->lengths.first == request->title.count;
  for (size_t i = 0; has_all && i < request->title.count; i++) {
    size_t times = 0;
    for (size_t other = 0; other < request->title.count; other++)
      times += request->title.at[other] == request->title.at[i];
    has_all = uses_of_text(scoring->table, row,
                           word_table_text(&request->words, request->title.at[i]), true) >= times;
  }
  return has_all;
}

static bool has_pieces(const Scoring *scoring, const PlainRow *row, const Sense *sense) {
  const Plan *plan = &scoring->search->plan;
  const Text word = word_table_text(&plan->lexicon, sense->word);
  const Range splits = plan->clauses[sense->clause].splits;
  for (const Split *split = plan->splits.at + splits.from; split < plan->splits.at + splits.to;
       split++) {
    size_t piece = 0;
    while (piece < split->count &&
           uses_of_text(scoring->table, row,
                        text_between(word, piece ? split->ends[piece - 1] : 0, split->ends[piece]),
                        false))
      piece++;
    if (piece == split->count)
      return true;
  }
  return false;
}

typedef struct {
  const Sense *sense;
  size_t column;
} SplitSearch;

static void note_split(void *visitor, const Occurrence *occurrence) {
  SplitSearch *search = visitor;
  if (occurrence->sense == search->sense && occurrence->column < search->column)
    search->column = occurrence->column;
}

static size_t column_with_split(const Scoring *scoring, const PlainRow *row, const Sense *sense) {
  SplitSearch search = {sense, SIZE_MAX};
  read_occurrences(scoring->search->host, &scoring->search->plan, row->columns,
                   scoring->table->columns, note_split, &search);
  return search.column;
}

static uint32_t share_of_sense(const Scoring *scoring, const PlainRow *row, size_t index) {
  const Plan *plan = &scoring->search->plan;
  const Sense *sense = &plan->senses.at[index];
  size_t column = SIZE_MAX;
  size_t uses = 1;
  if (!is_split(plan, sense))
    uses = uses_of(row, scoring->sense_words[index], &column);
  else if ((scoring->takes_late_splits || !plan->clauses[sense->clause].has_late_splits) &&
           !row->is_gone && has_pieces(scoring, row, sense))
    column = column_with_split(scoring, row, sense);
  if (column == SIZE_MAX)
    return 0;
  return rough_share(&scoring->use_weights, sense->weight,
                     (Uses)((uses - 1) << scoring->use_weights.column_bits | column), row->lengths);
}

static Hit score_row(const Scoring *scoring, const PlainRow *row) {
  const Plan *plan = &scoring->search->plan;
  const Request *request = plan->request;
  Hit hit = {.id = row->id, .length = row->lengths.all};
  uint32_t last_missing = NO_MORE;
  for (size_t clause = 0; clause < request->clauses.count; clause++) {
    uint32_t best = 0;
    for (size_t i = plan->clauses[clause].senses.from; i < plan->clauses[clause].senses.to; i++)
      best = (uint32_t)larger(best, share_of_sense(scoring, row, i));
    const bool needed = is_needed(&request->clauses.at[clause]);
    hit.rough += best;
    hit.most += best ? plan->clauses[clause].most : 0;
    hit.clauses_found += needed && best;
    if (needed && !best && last_missing != request->clauses.at[clause].term) {
      last_missing = request->clauses.at[clause].term;
      hit.missing++;
    }
  }
  hit.rough += has_query_as_title(scoring, row) ? plan->for_title : 0;
  hit.score = hit.rough * plan->unit;
  return hit;
}

static int compare_hits(const void *left, const void *right) {
  const Hit *a = left;
  const Hit *b = right;
  return a->score != b->score ? (a->score < b->score) - (a->score > b->score)
                              : (a->id > b->id) - (a->id < b->id);
}

static const PlainRow *row_with_id(const PlainTable *table, int64_t id) {
  const PlainRow *row = table->rows.at;
  while (row->id != id || row->is_replaced)
    row++;
  return row;
}

// Those that were not listed before, by their rough scores.
static void append_rows(const Scoring *scoring, bool *is_listed, HitList *hits) {
  const PlainTable *table = scoring->table;
  const Conditions *conditions = &scoring->search->conditions;
  const size_t first = hits->count;
  for (size_t i = 0; i < table->rows.count; i++) {
    const PlainRow *row = &table->rows.at[i];
    const Hit hit = row->is_replaced || is_listed[i] ? (Hit){0} : score_row(scoring, row);
    if (!hit.rough || (conditions->count && row->is_gone) ||
        !conditions_hold(conditions, row->columns, table->columns))
      continue;
    is_listed[i] = true;
    *(Hit *)LIST_EXTEND(scoring->search->host, hits, 1) = hit;
    hits->at[hits->count - 1].is_reread = row->is_gone; // until they are dropped
  }
  if (hits->count > first)
    qsort(hits->at + first, hits->count - first, sizeof(Hit), compare_hits);
}

// A split that the rough score has not counted may not lift a row above its bound.
static double bonus_of_row(const Scoring *scoring, const Hit *hit) {
  const Plan *plan = &scoring->search->plan;
  Buffer scratch = {0};
  const double bonus = bonus_for(closeness_of_row(scoring->search->host, plan,
                                                  row_with_id(scoring->table, hit->id)->columns,
                                                  scoring->table->columns, &scratch));
  host_free(scratch.data);
  const double bound = bonus_for(closeness_at_most(plan, hit->clauses_found, hit->most));
  return plan->splits.count && bonus > bound ? bound : bonus;
}

static void reread_first_rows(const Scoring *scoring, HitList *hits) {
  size_t count = 0;
  for (uint64_t words = 0; count < hits->count && count < REREAD_ROWS_MAX; count++) {
    words += length_of_code(hits->at[count].length);
    if (count >= REREAD_ROWS_MIN && words > REREAD_WORDS_MAX)
      break;
    hits->at[count].score *= 1 + bonus_of_row(scoring, &hits->at[count]);
  }
  if (count)
    qsort(hits->at, count, sizeof(Hit), compare_hits);
}

HitList plain_ranking(const PlainTable *table, const Search *search) {
  const Plan *plan = &search->plan;
  Scoring scoring = {table, search, {0}, allocate(plan->senses.count + 1, sizeof(uint32_t)), false};
  weigh_uses(&scoring.use_weights, search->stack->totals, search->stack->column_bits);
  for (size_t i = 0; i < plan->senses.count; i++)
    scoring.sense_words[i] = word_of_sense(table, plan, &plan->senses.at[i]);
  bool *is_listed = allocate(table->rows.count + 1, sizeof *is_listed);
  HitList hits = {0};
  append_rows(&scoring, is_listed, &hits);
  reread_first_rows(&scoring, &hits);
  scoring.takes_late_splits = true;
  if (plan->has_late_splits)
    append_rows(&scoring, is_listed, &hits);
  size_t kept = 0;
  for (size_t i = 0; i < hits.count; i++) {
    if (!hits.at[i].is_reread)
      hits.at[kept++] = hits.at[i];
  }
  hits.count = kept;
  free(is_listed);
  free(scoring.sense_words);
  return hits;
}
