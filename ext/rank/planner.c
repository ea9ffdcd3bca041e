// What is listed must not depend on rows that have gone, so a word counts as there only if a row
// that has it still is.
#include "rank/planner.h"

#include "index/postings.h"
#include "rank/letters.h"
#include "rank/lookup.h"
#include "rank/weights.h"

typedef struct {
  Host *host;
  Plan *plan;
  const Stack *stack;
  RowSource *source;
  Lookup lookup;
  PostingsCursor postings;
  RowBlock rows;
  // What is being looked up.
  uint32_t clause;
  uint32_t level;
  Sought sought;
  double typo_share; // or 0, if it is not for typos
} Planner;

static void note_postings(Planner *planner, uint32_t number, Postings postings) {
  Plan *plan = planner->plan;
  PlanWord *word = &plan->words.at[number];
  for (uint32_t at = word->postings; at != NO_MORE; at = plan->postings.at[at].next) {
    if (plan->postings.at[at].level == planner->level)
      return;
  }
  PlanPostings *added = LIST_EXTEND(planner->host, &plan->postings, 1);
  if (!added)
    return;
  *added = (PlanPostings){postings, planner->level, word->postings};
  word->postings = (uint32_t)plan->postings.count - 1;
  word->rows += postings.count;
}

static void consider_word(void *taker, const WordCursor *word) {
  Planner *planner = taker;
  Likeness likeness = planner->typo_share > 0
                          ? likeness_by_typos(&planner->sought, word->word, word->tag)
                          : likeness_of(&planner->sought, word->word, word->tag);
  if (likeness.kind == LIKE_NOTHING)
    return;
  likeness.value *= planner->typo_share > 0 ? planner->typo_share : 1;
  const uint32_t number = plan_add_sense(planner->host, planner->plan, planner->clause, word->word,
                                         word->tag, likeness, planner->sought.wording->is_joined);
  if (number != NO_WORD)
    note_postings(planner, number, word->postings);
}

static void look_in_each_level(Planner *planner,
                               void (*look)(Lookup *, const Segment *, const Sought *)) {
  for (planner->level = 0; planner->level < planner->stack->count && host_ok(planner->host);
       planner->level++)
    look(&planner->lookup, planner->stack->levels[planner->level].segment, &planner->sought);
}

// Counts the present rows that have a word, up to `most`, and notes the id of the last.
static size_t count_present(Planner *planner, uint32_t word, size_t most, int64_t *id) {
  Host *host = planner->host;
  const Plan *plan = planner->plan;
  PostingsCursor *cursor = &planner->postings;
  size_t count = 0;
  for (uint32_t at = plan->words.at[word].postings; at != NO_MORE;
       at = plan->postings.at[at].next) {
    const Level *level = &planner->stack->levels[plan->postings.at[at].level];
    postings_start(cursor, level->segment, plan->postings.at[at].postings);
    while (count < most && postings_read(host, cursor)) {
      for (const uint32_t *row = cursor->rows; row < cursor->rows + cursor->count && count < most;
           row++) {
        if (row_counts(level, *row) && rows_reach(host, level->segment, *row, &planner->rows)) {
          *id = row_id(&planner->rows, *row);
          count += planner->source->has_row(planner->source, host, *id);
        }
      }
    }
  }
  return count;
}

// The same for the clause's senses of one kind.
static size_t count_present_as(Planner *planner, LikenessKind kind, size_t most) {
  const Range senses = planner->plan->clauses[planner->clause].senses;
  size_t count = 0;
  int64_t id = 0;
  for (size_t i = senses.from; i < senses.to && count < most && host_ok(planner->host); i++) {
    const Sense *sense = &planner->plan->senses.at[i];
    if (sense->likeness.kind == kind)
      count += count_present(planner, sense->word, most - count, &id);
  }
  return count;
}

static uint64_t rows_as_typed(const Planner *planner) {
  const Plan *plan = planner->plan;
  const Range senses = plan->clauses[planner->clause].senses;
  uint64_t rows = 0;
  for (size_t i = senses.from; i < senses.to; i++) {
    if (plan->senses.at[i].likeness.kind == LIKE_SAME)
      rows += plan->words.at[plan->senses.at[i].word].rows;
  }
  return rows;
}

static bool is_likelier(const Plan *plan, const Sense *a, const Sense *b) {
  if (a->likeness.typos != b->likeness.typos)
    return a->likeness.typos < b->likeness.typos;
  const double for_a = a->likeness.value * a->likeness.value * (double)plan->words.at[a->word].rows;
  const double for_b = b->likeness.value * b->likeness.value * (double)plan->words.at[b->word].rows;
  return for_a > for_b ||
         (for_a >= for_b && texts_compare(word_table_text(&plan->lexicon, a->word),
                                          word_table_text(&plan->lexicon, b->word)) < 0);
}

static void choose_correction(Planner *planner) {
  const Plan *plan = planner->plan;
  PlanClause *clause = &plan->clauses[planner->clause];
  const Sense *best = NULL;
  for (size_t i = clause->senses.from; i < clause->senses.to && host_ok(planner->host); i++) {
    const Sense *sense = &plan->senses.at[i];
    int64_t id = 0;
    if (sense->likeness.typos && (!best || is_likelier(plan, sense, best)) &&
        count_present(planner, sense->word, 1, &id)) {
      best = sense;
      clause->corrected_in = id;
    }
  }
  // A word of the table with an ending is one of its forms.
  if (best && !text_starts_with(planner->sought.word, word_table_text(&plan->lexicon, best->word)))
    clause->correction = best->word;
}

// Typos on every word would bury the rows that have it under those that have its neighbours.
static void look_for_typos(Planner *planner, size_t present) {
  const bool unfinished = planner->sought.ways & WAY_START;
  const bool is_begun = !present && unfinished && count_present_as(planner, LIKE_START, 1);
  if ((double)present > RARE_WORD_ROWS || (is_begun && TYPOS_DESPITE_START < 0.5))
    return;
  if (sought_start_typos(planner->host, &planner->sought, unfinished && !present)) {
    planner->typo_share = present || is_begun ? KNOWN_TYPO : 1;
    look_in_each_level(planner, look_up_typos);
    planner->typo_share = 0;
    if (!present && !is_begun)
      choose_correction(planner);
  }
  sought_end_typos(&planner->sought);
}

static bool is_in_vocabulary(Planner *planner, Text word) {
  WordCursor *cursor = &planner->lookup.cursor;
  for (size_t level = 0; level < planner->stack->count; level++) {
    if (vocabulary_seek(planner->host, cursor, planner->stack->levels[level].segment, word) &&
        texts_equal(cursor->word, word))
      return true;
  }
  return false;
}

static void add_split(Planner *planner, Split split) {
  Plan *plan = planner->plan;
  const Text word = planner->sought.word;
  const Text last = text_between(word, split.ends[split.count - 2], word.size);
  Split *added =
      is_in_vocabulary(planner, last) ? LIST_EXTEND(planner->host, &plan->splits, 1) : NULL;
  if (!added)
    return;
  *added = split;
  plan_add_sense(planner->host, plan, planner->clause, word, TAG_SPLIT,
                 (Likeness){LIKE_RELATED, 0, AS_JOINED * AS_JOINED}, false);
}

// A word that is there is cut only once, and not before its last letter, which is mostly an ending.
static void look_for_splits(Planner *planner, bool is_there) {
  enum { THREE_PIECES_SIZE_MAX = 40 };
  const Text word = planner->sought.word;
  const uint8_t size = (uint8_t)word.size;
  Range *splits = &planner->plan->clauses[planner->clause].splits;
  splits->from = planner->plan->splits.count;
  for (size_t first = after_letters(word, 0, 1); first < size;
       first = after_letters(word, first, 1)) {
    size_t second = after_letters(word, first, 1);
    if ((is_there && second == size) || !is_in_vocabulary(planner, text_between(word, 0, first)))
      continue;
    add_split(planner, (Split){planner->clause, 2, {(uint8_t)first, size}});
    for (; !is_there && second < size && size <= THREE_PIECES_SIZE_MAX;
         second = after_letters(word, second, 1)) {
      if (is_in_vocabulary(planner, text_between(word, first, second)))
        add_split(planner, (Split){planner->clause, 3, {(uint8_t)first, (uint8_t)second, size}});
    }
  }
  splits->to = planner->plan->splits.count;
}

static void plan_clause(Planner *planner) {
  const Request *request = planner->plan->request;
  const Wording *typed = &request->wordings.at[request->clauses.at[planner->clause].wordings];
  for (const Wording *wording = typed; host_ok(planner->host);
       wording = &request->wordings.at[wording->next]) {
    planner->sought = sought_for(request, wording);
    look_in_each_level(planner, look_up_relatives);
    if ((wording->ways & WAY_COMPOUNDS) &&
        (planner->sought.letters > SHORT_WORD_LETTERS || rows_as_typed(planner) < COMMON_WORD_ROWS))
      look_in_each_level(planner, look_up_compounds);
    if (wording->next == NO_MORE)
      break;
  }
  if (!(typed->ways & WAY_SPLIT))
    return;
  planner->sought = sought_for(request, typed);
  const size_t present = count_present_as(planner, LIKE_SAME, (size_t)RARE_WORD_ROWS + 1);
  if (typed->ways & WAY_TYPOS)
    look_for_typos(planner, present);
  look_for_splits(planner, present > 0);
}

void plan_from_index(Host *host, Plan *plan, const Stack *stack, RowSource *source) {
  Planner *planner = plan_start(host, plan) ? host_zeroed(host, 1, sizeof *planner) : NULL;
  if (!planner)
    return;
  planner->host = planner->lookup.host = host;
  planner->plan = plan;
  planner->stack = stack;
  planner->source = source;
  planner->lookup.offer = consider_word;
  planner->lookup.taker = planner;
  for (; planner->clause < plan->request->clauses.count && host_ok(host); planner->clause++)
    plan_clause(planner);
  lookup_free(&planner->lookup);
  block_release(&planner->postings.block);
  block_release(&planner->rows.block);
  host_free(planner);
  plan_weigh(host, plan, stack->totals.rows);
}
