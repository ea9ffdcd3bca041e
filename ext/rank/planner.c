// What is listed must not depend on rows that have gone, so a word counts as there only if a row
// that has it still is.
#include "rank/planner.h"

#include "index/postings.h"
#include "rank/letters.h"
#include "rank/lookup.h"
#include "rank/splits.h"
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
  bool is_for_typos;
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
  const Likeness likeness = planner->is_for_typos
                                ? likeness_by_typos(&planner->sought, word->word, word->tag)
                                : likeness_of(&planner->sought, word->word, word->tag);
  if (likeness.kind == LIKE_NOTHING)
    return;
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

// Finds a row that has the word and is still there.
static bool find_present_row(Planner *planner, uint32_t word, int64_t *id) {
  Host *host = planner->host;
  const Plan *plan = planner->plan;
  PostingsCursor *cursor = &planner->postings;
  for (uint32_t at = plan->words.at[word].postings; at != NO_MORE;
       at = plan->postings.at[at].next) {
    const Level *level = &planner->stack->levels[plan->postings.at[at].level];
    postings_start(cursor, level->segment, plan->postings.at[at].postings);
    while (postings_read(host, cursor)) {
      for (const uint32_t *row = cursor->rows; row < cursor->rows + cursor->count; row++) {
        if (!row_counts(level, *row) || !rows_reach(host, level->segment, *row, &planner->rows))
          continue;
        *id = row_id(&planner->rows, *row);
        if (planner->source->has_row(planner->source, host, *id))
          return true;
      }
    }
  }
  return false;
}

static bool is_present_as(Planner *planner, LikenessKind kind) {
  const Range senses = planner->plan->clauses[planner->clause].senses;
  int64_t id = 0;
  for (size_t i = senses.from; i < senses.to && host_ok(planner->host); i++) {
    const Sense *sense = &planner->plan->senses.at[i];
    if (sense->likeness.kind == kind && find_present_row(planner, sense->word, &id))
      return true;
  }
  return false;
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

// As books does from book, and battery from batteries. Neither is misspelt.
static bool differs_by_ending(Text typed, Text word) {
  const size_t letters = letters_in(typed);
  return text_starts_with(typed, word) ||
         (letters_in(word) > letters + 1 &&
          text_starts_with(word, first_letters(typed, letters - 1)));
}

static void choose_correction(Planner *planner) {
  const Plan *plan = planner->plan;
  PlanClause *clause = &plan->clauses[planner->clause];
  const Sense *best = NULL;
  for (size_t i = clause->senses.from; i < clause->senses.to && host_ok(planner->host); i++) {
    const Sense *sense = &plan->senses.at[i];
    int64_t id = 0;
    if (sense->likeness.typos && (!best || is_likelier(plan, sense, best)) &&
        find_present_row(planner, sense->word, &id)) {
      best = sense;
      clause->corrected_in = id;
    }
  }
  if (best && !differs_by_ending(planner->sought.word, word_table_text(&plan->lexicon, best->word)))
    clause->correction = best->word;
}

static void look_for_typos(Planner *planner) {
  planner->is_for_typos = true;
  if (sought_start_typos(planner->host, &planner->sought))
    look_in_each_level(planner, look_up_typos);
  sought_end_typos(&planner->sought);
  planner->is_for_typos = false;
}

static void favour_completions(Planner *planner) {
  const Range senses = planner->plan->clauses[planner->clause].senses;
  for (size_t i = senses.from; i < senses.to; i++) {
    Likeness *likeness = &planner->plan->senses.at[i].likeness;
    likeness->value *= likeness->kind == LIKE_START ? 1 : DESPITE_START;
  }
}

// Typos on every word would bury the rows that have it under those that have its neighbours.
static void plan_guesses(Planner *planner, const Wording *typed) {
  const Request *request = planner->plan->request;
  planner->sought = sought_for(request, typed);
  const bool is_there = is_present_as(planner, LIKE_SAME);
  const bool is_begun = !is_there && is_present_as(planner, LIKE_START);
  if (!is_there && (typed->ways & WAY_TYPOS)) {
    look_for_typos(planner);
    if (!is_begun)
      choose_correction(planner);
  }
  plan_splits(planner->host, planner->plan, planner->clause, planner->stack, is_there);
  if (is_begun && request->clauses.at[planner->clause].bytes.to == request->typed.size)
    favour_completions(planner);
}

static void plan_clause(Planner *planner) {
  const Request *request = planner->plan->request;
  const uint32_t typed = request->clauses.at[planner->clause].wordings;
  for (uint32_t at = typed; at != NO_MORE && host_ok(planner->host);
       at = request->wordings.at[at].next) {
    planner->sought = sought_for(request, &request->wordings.at[at]);
    look_in_each_level(planner, look_up_relatives);
    if ((planner->sought.ways & WAY_COMPOUNDS) &&
        (planner->sought.letters > SHORT_WORD_LETTERS || rows_as_typed(planner) < COMMON_WORD_ROWS))
      look_in_each_level(planner, look_up_compounds);
  }
  if (request->wordings.at[typed].ways & WAY_SPLIT)
    plan_guesses(planner, &request->wordings.at[typed]);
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
