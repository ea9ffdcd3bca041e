// Scores are whole numbers, so their sums do not depend on the order or on what was passed over.
#include "rank/scorer.h"

#include "rank/clause_order.h"
#include "rank/intersection.h"
#include "rank/split_finder.h"

typedef struct {
  Host *host;
  const Plan *plan;
  RowSource *source;
  Contenders *contenders;
  const UseWeights *use_weights;
  size_t wanted;
  KeyedList order; // the clauses, as values
  size_t terms;
  uint32_t threshold; // no row under it is wanted
  // The stretch.
  uint32_t level_index;
  const Level *level;
  Range rows;
  uint32_t rest;         // the most that the clauses after this one add
  bool admits;           // rows that have had no clause so far
  size_t phrase_clauses; // still to come, each of which may drop any row
  size_t work;           // since the last pruning
  uint32_t lowest_best;  // of the contenders at that time
  PostingsCursor postings;
  RowBlock lengths;
  Intersection intersection;
} Scorer;

// What a row needs by the end of this clause.
static uint32_t needed_now(const Scorer *scorer) {
  return scorer->threshold - (uint32_t)smaller(scorer->threshold, scorer->rest);
}

static void prune(Scorer *scorer, uint32_t most) {
  if (!scorer->phrase_clauses)
    scorer->threshold =
        contenders_threshold(scorer->host, scorer->contenders, scorer->wanted, scorer->threshold);
  scorer->lowest_best = contenders_prune(scorer->contenders, most, needed_now(scorer), 0);
  scorer->work = 0;
}

// Pruning goes through all contenders, so it waits for as much other work.
static void prune_if_due(Scorer *scorer, uint32_t most) {
  if (scorer->work >= scorer->contenders->each.count && scorer->work / 2 >= scorer->wanted)
    prune(scorer, most);
}

static bool is_open(const Scorer *scorer, uint32_t most) {
  return scorer->admits && most >= needed_now(scorer);
}

static ALWAYS_INLINE void offer_share(Scorer *scorer, uint32_t row, Contender *contender,
                                      uint32_t share, uint32_t needed) {
  if (contender) {
    contender->best = (uint32_t)larger(contender->best, share);
  } else if (share >= needed && row_counts(scorer->level, row)) {
    contenders_add(scorer->host, scorer->contenders, row - (uint32_t)scorer->rows.from, share);
    scorer->lowest_best = 0;
    scorer->work += 2;
  }
}

// Keeps the postings of the stretch that may count: all if `open`, and otherwise the contenders'.
static ALWAYS_INLINE size_t keep_relevant(Scorer *scorer, bool open) {
  PostingsCursor *chunk = &scorer->postings;
  const Range rows = scorer->rows;
  if (open && chunk->from >= rows.from && chunk->to <= rows.to)
    return chunk->count;
  const uint64_t *present = scorer->contenders->present;
  const size_t size = rows.to - rows.from;
  size_t kept = 0;
  for (size_t i = 0, count = chunk->count; i < count; i++) {
    const size_t place = smaller(chunk->rows[i] - rows.from, size);
    chunk->rows[kept] = chunk->rows[i];
    chunk->uses[kept] = chunk->uses[i];
    kept += open ? (size_t)(place < size) : (size_t)(present[place / 64] >> place % 64 & 1);
  }
  return kept;
}

static void score_chunk(Scorer *scorer, float weight, bool open) {
  const size_t count = open ? keep_relevant(scorer, true) : keep_relevant(scorer, false);
  uint32_t shares[POSTINGS_PER_CHUNK];
  if (!weigh_postings(scorer->host, scorer->use_weights, weight, &scorer->postings, count,
                      &scorer->lengths, shares))
    return;
  const uint32_t needed = needed_now(scorer);
  const size_t from = scorer->rows.from;
  for (size_t i = 0; i < count; i++) {
    const uint32_t row = scorer->postings.rows[i];
    offer_share(scorer, row, contender_at(scorer->contenders, row - from), shares[i], needed);
  }
}

static void score_postings(Scorer *scorer, const Sense *sense, Postings postings) {
  PostingsCursor *chunk = &scorer->postings;
  const Range rows = scorer->rows;
  const uint32_t most = (uint32_t)sense->weight + 1;
  postings_start(chunk, scorer->level->segment, postings);
  while (postings_next(scorer->host, chunk) && chunk->from < rows.to) {
    const bool open = is_open(scorer, most);
    if (chunk->to <= rows.from ||
        (!open &&
         !contenders_may_be_among(scorer->contenders, larger(chunk->from, rows.from) - rows.from,
                                  smaller(chunk->to, rows.to) - rows.from)) ||
        !postings_decode(scorer->host, chunk))
      continue;
    score_chunk(scorer, sense->weight, open);
    scorer->work += 1 + chunk->count / 16;
    prune_if_due(scorer, most);
  }
}

// Starts the intersection with the rows for which a split word could make a difference.
static void start_split(Scorer *scorer, const Text *pieces, size_t count, uint32_t most) {
  Intersection *intersection = &scorer->intersection;
  const Contenders *contenders = scorer->contenders;
  size_t rarest = 0;
  uint64_t fewest = UINT64_MAX;
  for (size_t i = 0; i < count; i++) {
    const uint64_t rows = intersection_count(intersection, pieces[i]);
    rarest = rows < fewest ? i : rarest;
    fewest = rows < fewest ? rows : fewest;
  }
  if (is_open(scorer, most) || fewest <= contenders->each.count) {
    intersection_start(intersection, pieces[rarest]);
    return;
  }
  intersection->rows.count = 0;
  for (size_t i = 0; i < contenders->each.count; i++) {
    if (contenders->each.at[i].best < most)
      keyed_append(scorer->host, &intersection->rows,
                   scorer->rows.from + contenders->each.at[i].place, 0);
  }
  sort_keyed(scorer->host, intersection->rows.at, intersection->rows.count);
}

// Only the row itself can tell whether the pieces stand together, so it is read if that matters.
static void score_split_row(Scorer *scorer, const Sense *sense, SplitFinder *finder, uint32_t row) {
  Host *host = scorer->host;
  if (!row_counts(scorer->level, row) ||
      !rows_reach(host, scorer->level->segment, row, &scorer->lengths))
    return;
  const Lengths lengths = row_lengths(&scorer->lengths, row);
  const uint32_t most = rough_share(scorer->use_weights, sense->weight, 0, lengths);
  Contender *contender = contender_at(scorer->contenders, row - scorer->rows.from);
  if (contender ? contender->best >= most || contender->total + most < needed_now(scorer)
                : !is_open(scorer, most))
    return;
  RowSource *source = scorer->source;
  const Text *columns = source->read_row(source, host, row_id(&scorer->lengths, row));
  const size_t column = columns ? split_finder_column(finder, columns, source->columns) : SIZE_MAX;
  const Uses uses = (Uses)smaller(column, (size_t)low_bits(scorer->use_weights->column_bits));
  if (column != SIZE_MAX)
    offer_share(scorer, row, contender,
                rough_share(scorer->use_weights, sense->weight, uses, lengths), needed_now(scorer));
}

static void score_splits(Scorer *scorer, const Sense *sense) {
  const Plan *plan = scorer->plan;
  const Text word = word_table_text(&plan->lexicon, sense->word);
  const Range splits = plan->clauses[sense->clause].splits;
  const uint32_t most = (uint32_t)sense->weight + 1;
  Intersection *intersection = &scorer->intersection;
  intersection->title_length = 0;
  SplitFinder *finder = split_finder_new(scorer->host, plan, sense);
  for (const Split *split = plan->splits.at + splits.from; split < plan->splits.at + splits.to;
       split++) {
    Text pieces[SPLIT_PIECES_MAX] = {word};
    for (size_t i = 0; i < split->count; i++)
      pieces[i] = text_between(word, i ? split->ends[i - 1] : 0, split->ends[i]);
    start_split(scorer, pieces, split->count, most);
    for (size_t i = split->count; i-- > 0;)
      intersection_narrow(intersection, pieces[i], 1);
    for (size_t i = 0; i < intersection->rows.count && host_ok(scorer->host); i++) {
      score_split_row(scorer, sense, finder, (uint32_t)intersection->rows.at[i].key);
      prune_if_due(scorer, most);
    }
  }
  split_finder_free(finder);
}

static void score_senses(Scorer *scorer, const PlanClause *clause) {
  const Plan *plan = scorer->plan;
  for (size_t i = clause->senses.from; i < clause->senses.to && host_spend(scorer->host, 8); i++) {
    const Sense *sense = &plan->senses.at[i];
    const uint32_t most = (uint32_t)sense->weight + 1;
    scorer->work++;
    prune_if_due(scorer, most);
    if (!is_open(scorer, most) && (most <= scorer->lowest_best || !scorer->contenders->each.count))
      return;
    if (is_split(plan, sense) && (!clause->has_late_splits || scorer->wanted == LATE_ROWS_TOO))
      score_splits(scorer, sense);
    for (uint32_t at = plan->words.at[sense->word].postings; at != NO_MORE;
         at = plan->postings.at[at].next) {
      if (plan->postings.at[at].level == scorer->level_index)
        score_postings(scorer, sense, plan->postings.at[at].postings);
    }
  }
}

// `term_needs` is the number of the term's needed clauses if this is its last, and otherwise 0.
static void end_clause(Scorer *scorer, uint32_t most, bool needed, size_t term_needs) {
  for (size_t i = 0; i < scorer->contenders->each.count; i++) {
    Contender *contender = &scorer->contenders->each.at[i];
    contender->total += contender->best;
    contender->most += contender->best ? most : 0;
    contender->clauses_found += needed && contender->best;
    contender->best = 0;
    if (term_needs) {
      contender->terms_found +=
          contender->clauses_found - contender->found_before_term == term_needs;
      contender->found_before_term = contender->clauses_found;
    }
  }
  host_spend(scorer->host, scorer->contenders->each.count);
  scorer->lowest_best = 0;
}

static size_t times_in_title(const Request *request, uint32_t word) {
  size_t times = 0;
  for (size_t i = 0; i < request->title.count; i++)
    times += request->title.at[i] == word;
  return times;
}

// The rows whose first column has the query's words and no others.
static void score_titles(Scorer *scorer) {
  enum { TITLE_WORDS_MAX = 64 }; // the codes of longer lengths are not exact
  const Request *request = scorer->plan->request;
  Intersection *intersection = &scorer->intersection;
  uint32_t rarest = 0;
  uint64_t fewest = request->title.count && request->title.count < TITLE_WORDS_MAX ? UINT64_MAX : 0;
  intersection->title_length = (uint8_t)request->title.count;
  for (size_t i = 0; i < request->title.count && fewest; i++) {
    const uint32_t word = request->title.at[i];
    const uint64_t rows = intersection_count(intersection, word_table_text(&request->words, word));
    rarest = rows < fewest ? word : rarest;
    fewest = rows < fewest ? rows : fewest;
  }
  if (!fewest)
    return;
  intersection_start(intersection, word_table_text(&request->words, rarest));
  for (size_t i = 0; i < request->title.count && request->title.count > 1; i++) {
    const uint32_t word = request->title.at[i];
    intersection_narrow(intersection, word_table_text(&request->words, word),
                        times_in_title(request, word));
  }
  for (size_t i = 0; i < intersection->rows.count; i++)
    offer_share(scorer, (uint32_t)intersection->rows.at[i].key, NULL, scorer->plan->for_title, 0);
  end_clause(scorer, 0, false, 0);
}

static bool is_of_phrase(const Request *request, const Clause *clause) {
  return is_needed(clause) && request->terms.at[clause->term].is_phrase;
}

static void score_stretch(Scorer *scorer) {
  const Plan *plan = scorer->plan;
  const Request *request = plan->request;
  const Clause *clauses = request->clauses.at;
  scorer->admits = true;
  scorer->rest = 0;
  scorer->phrase_clauses = 0;
  for (size_t i = 0; i < request->clauses.count; i++) {
    scorer->rest += plan->clauses[i].most;
    scorer->phrase_clauses += is_of_phrase(request, &clauses[i]);
  }
  score_titles(scorer);
  size_t needs = 0;
  for (size_t i = 0; i < scorer->order.count && host_ok(scorer->host); i++) {
    const size_t index = (size_t)scorer->order.at[i].value;
    const Clause *clause = &clauses[index];
    scorer->rest -= plan->clauses[index].most;
    prune(scorer, plan->clauses[index].most);
    score_senses(scorer, &plan->clauses[index]);
    if (is_of_phrase(request, clause)) {
      contenders_prune(scorer->contenders, 0, 0, 1);
      scorer->phrase_clauses--;
      scorer->admits = false;
    }
    needs += is_needed(clause);
    const bool ends_term =
        i + 1 == scorer->order.count || clauses[scorer->order.at[i + 1].value].term != clause->term;
    end_clause(scorer, plan->clauses[index].most, is_needed(clause), ends_term ? needs : 0);
    needs = ends_term ? 0 : needs;
  }
  prune(scorer, 0);
}

// Ids rise with rows, and going through the rows in order reads each block once.
static void take_hits(Scorer *scorer, HitList *hits) {
  Host *host = scorer->host;
  const Contenders *contenders = scorer->contenders;
  KeyedList *places = &scorer->intersection.rows;
  places->count = 0;
  for (size_t i = 0; i < contenders->each.count; i++)
    keyed_append(host, places, contenders->each.at[i].place, i);
  sort_keyed(host, places->at, places->count);
  for (size_t i = 0; i < places->count && host_ok(host); i++) {
    const Contender *contender = &contenders->each.at[places->at[i].value];
    const uint32_t row = (uint32_t)scorer->rows.from + contender->place;
    Hit *hit = rows_reach(host, scorer->level->segment, row, &scorer->lengths)
                   ? LIST_EXTEND(host, hits, 1)
                   : NULL;
    if (hit)
      *hit = (Hit){.id = row_id(&scorer->lengths, row),
                   .score = contender->total * scorer->plan->unit,
                   .rough = contender->total,
                   .most = contender->most,
                   .missing = (uint32_t)scorer->terms - contender->terms_found,
                   .clauses_found = contender->clauses_found,
                   .length = row_lengths(&scorer->lengths, row).all};
  }
}

static void keep_best_hits(Host *host, HitList *hits, size_t wanted) {
  const size_t kept = smaller(hits->count, wanted);
  Keyed *order = kept ? host_resize(host, NULL, hits->count, sizeof *order) : NULL;
  Hit *best = order ? host_resize(host, NULL, kept, sizeof *best) : NULL;
  if (best) {
    for (size_t i = 0; i < hits->count; i++)
      order[i] = (Keyed){key_of_signed(hits->at[i].id), i};
    sort_keyed(host, order, hits->count);
    for (size_t i = 0; i < hits->count; i++)
      order[i].key = ~hits->at[order[i].value].rough;
    sort_keyed(host, order, hits->count);
    for (size_t i = 0; i < kept; i++)
      best[i] = hits->at[order[i].value];
    host_free(hits->at);
    *hits = (HitList){best, kept, kept};
  }
  host_free(order);
}

// Without a threshold every row of the first clause contends. If those are many, a short stretch
// finds one.
static size_t next_stretch_rows(const Scorer *scorer, size_t usual) {
  const uint64_t postings = scorer->plan->clauses[scorer->order.at[0].value].postings;
  if (scorer->rows.to || scorer->threshold || postings / 256 < scorer->wanted)
    return usual;
  return smaller(usual, scorer->level->segment->row_count / 8 + 1);
}

static void score_level(Scorer *scorer, size_t stretch_rows, HitList *hits) {
  Host *host = scorer->host;
  const size_t row_count = scorer->level->segment->row_count;
  scorer->intersection.segment = scorer->level->segment;
  for (scorer->rows.to = 0; scorer->rows.to < row_count && host_ok(host);) {
    const size_t from = scorer->rows.to;
    scorer->rows = scorer->intersection.among =
        (Range){from, smaller(from + next_stretch_rows(scorer, stretch_rows), row_count)};
    if (!contenders_reserve(host, scorer->contenders, scorer->rows.to - from))
      return;
    score_stretch(scorer);
    take_hits(scorer, hits);
    contenders_clear(scorer->contenders);
    if (hits->count < scorer->wanted)
      continue;
    keep_best_hits(host, hits, scorer->wanted);
    if (host_ok(host))
      scorer->threshold = hits->at[scorer->wanted - 1].rough;
  }
}

void score_rows(Host *host, ScorerMemory *memory, const Plan *plan, const Stack *stack,
                RowSource *source, size_t count, HitList *hits) {
  hits->count = 0;
  if (!host_ok(host) || !plan->senses.count || !stack->totals.rows)
    return;
  if (memcmp(&memory->weighed_for, &stack->totals, sizeof(Totals)) != 0)
    weigh_uses(&memory->use_weights, memory->weighed_for = stack->totals, stack->column_bits);
  Scorer scorer = {.host = host,
                   .plan = plan,
                   .source = source,
                   .contenders = &memory->contenders,
                   .use_weights = &memory->use_weights,
                   .wanted = count,
                   .intersection = {.host = host, .column_bits = stack->column_bits}};
  scorer.terms = order_clauses(host, plan, &scorer.order);
  for (; scorer.level_index < stack->count && host_ok(host); scorer.level_index++) {
    scorer.level = &stack->levels[scorer.level_index];
    score_level(&scorer, memory->stretch_rows, hits);
  }
  keep_best_hits(host, hits, count);
  host_free(scorer.order.at);
  block_release(&scorer.postings.block);
  block_release(&scorer.lengths.block);
  intersection_free(&scorer.intersection);
}
