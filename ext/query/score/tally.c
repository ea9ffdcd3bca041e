// formula.h has the weights.
#include "query/score/tally.h"

// What a first column must have of a clause as typed, to be just the query.
static float as_typed_of(const ExpandedQuery *query, size_t number) {
  const Clause *clause = &query->parsed.clauses.at[number];
  const bool has_signs = clause->kind == CLAUSE_SIGNS || clause->kind == CLAUSE_SIGNED;
  return (float)(has_signs ? query->clauses[number].most > 0 : clause->words);
}

Scoring scoring_of(const ExpandedQuery *query) {
  const ParsedQuery *parsed = &query->parsed;
  const Snapshot *snapshot = query->lexicon.snapshot;
  const RowSource *source = query->lexicon.source;
  const Totals totals = snapshot_totals(snapshot);
  Scoring scoring = {
      .per_usual_word = (float)(((double)totals.rows + 1) / ((double)totals.all_words + 1)),
      .per_usual_title_word = (float)(((double)totals.rows + 1) / ((double)totals.first_words + 1)),
      .title_share = source->title_share,
      .title_weight = source->weights[0] > 1 ? source->weights[0] : 1,
      .length = (float)length_of_code(code_of_length(parsed->length)),
      .has_neighbours = parsed->order.count > 1,
      .may_quote = parsed->order.count >= QUOTED_WORDS_MIN,
      .is_unfinished = parsed->is_unfinished};
  double weight = 0;
  for (size_t clause = 0; clause < parsed->clauses.count; clause++) {
    weight += query->clauses[clause].most;
    scoring.words += (float)parsed->clauses.at[clause].words;
    scoring.as_typed += as_typed_of(query, clause);
  }
  uint64_t top_boost = 0;
  for (size_t i = 0; i < snapshot->count; i++)
    top_boost = snapshot->views[i].segment->top_boost > top_boost
                    ? snapshot->views[i].segment->top_boost
                    : top_boost;
  scoring.title_emphasis = title_emphasis(scoring.title_weight);
  scoring.per_word = scoring.words > 0 ? 1.0 / scoring.words : 0;
  scoring.per_weight = weight > 0 ? 1 / weight : 0;
  scoring.per_boost = top_boost ? 1 / (double)top_boost : 0;
  const Tally whole = {{(float)weight, (float)weight, 1, scoring.words, scoring.words,
                        scoring.words, scoring.words, 0}};
  scoring.title_score =
      score_of(&scoring, &whole, (RowFacts){0, top_boost > 0}, (Proximity){1, 1, 1, 1, false});
  if (scoring.words < 1 || scoring.title_share <= 0)
    scoring.as_typed = 1e30F;
  return scoring;
}

Tally tally_of_expansion(const ExpandedQuery *query, size_t clause, const Expansion *expansion) {
  const float words = (float)query->parsed.clauses.at[clause].words;
  const float coverage = words * expansion->weight / query->clauses[clause].most;
  return (Tally){{.weight = expansion->weight,
                  .clauses = 1,
                  .words = words,
                  .coverage = coverage,
                  .title_words = words,
                  .title_coverage = coverage,
                  .title_as_typed = expansion->is_as_typed ? as_typed_of(query, clause) : 0}};
}

float most_saturated(const Scoring *scoring, Impacts impacts, bool in_title) {
  float most = 0;
  for (size_t band = 0; band < COUNT_OF(impacts.shortest); band++) {
    const float frequency = !band ? 1
                            : impacts.most[band - 1] == 255
                                ? 1e10F
                                : (float)length_of_code(impacts.most[band - 1]);
    const float scaled = frequency * length_factor((float)length_of_code(impacts.shortest[band]),
                                                   scoring->per_usual_word);
    most = scaled > most ? scaled : most;
  }
  if (!in_title)
    return saturated(most);
  const float length = (float)length_of_code(impacts.title - 1U);
  return saturated(most * scoring->title_weight +
                   scoring->title_share * length_factor(length, scoring->per_usual_title_word));
}
