// Sums of rows are whole numbers, so the order in which terms were found cannot show in a score.
#include "query/expand/weights.h"

#include "analysis/function_words.h"
#include "base/sort.h"
#include "query/score/formula.h"

static bool takes_up_word(const Expansion *expansion) {
  return expansion->satisfies && !expansion->is_joined && expansion->relation <= RELATION_TYPO;
}

static Text typed_text_of(const ParsedQuery *query, size_t clause) {
  return lookup_text(query, &query->lookups.at[query->clauses.at[clause].lookups]);
}

static bool competes(const Clause *clause) {
  return clause->kind == CLAUSE_WORD && clause->words;
}

static size_t clause_of_expansion(const ExpandedQuery *query, size_t expansion) {
  size_t clause = 0;
  while (expansion < query->clauses[clause].expansions.from ||
         expansion >= query->clauses[clause].expansions.to)
    clause++;
  return clause;
}

// One word of a row satisfies only the clause that it is likest: test does not stand for testing
// too. A term's mark is its likest expansion.
static void settle_shared_terms(ExpandedQuery *query) {
  const ParsedQuery *parsed = &query->parsed;
  LexiconTerm *terms = query->lexicon.terms.at;
  Expansion *expansions = query->expansions.at;
  for (size_t i = 0; i < query->lexicon.terms.count; i++)
    terms[i].mark = NO_MORE;
  for (size_t round = 0; round < 2; round++) {
    for (size_t clause = 0; clause < parsed->clauses.count; clause++) {
      const Range range = query->clauses[clause].expansions;
      for (size_t i = range.from; competes(&parsed->clauses.at[clause]) && i < range.to; i++) {
        uint32_t *likest = &terms[expansions[i].term].mark;
        if (!takes_up_word(&expansions[i]) || *likest == i)
          continue;
        if (!round && (*likest == NO_MORE || expansions[i].likeness > expansions[*likest].likeness))
          *likest = (uint32_t)i;
        if (round && host_spend(query->lexicon.host, parsed->clauses.count) &&
            !texts_equal(typed_text_of(parsed, clause),
                         typed_text_of(parsed, clause_of_expansion(query, *likest)))) {
          expansions[i].satisfies = false;
          expansions[i].likeness *= AS_PIECE;
        }
      }
    }
  }
}

// 0 for a few keywords, and 1 for a question or a sentence.
static float question_share(const ParsedQuery *query) {
  const float share = ((float)query->length - KEYWORDS) / (QUESTION_WORDS - KEYWORDS);
  return share < 0 ? 0 : share > 1 ? 1 : share;
}

static float between(float from, float to, float fraction) {
  return from + (to - from) * fraction;
}

static float share_of_clause(const ParsedQuery *query, size_t number) {
  const Clause *clause = &query->clauses.at[number];
  const float question = question_share(query);
  const bool frames =
      question > 0 && clause->kind == CLAUSE_WORD && frames_question(typed_text_of(query, number));
  const float repeats = (float)clause->repeats;
  const float share = clause->kind == CLAUSE_LETTER ? FOR_LETTER
                      : clause->kind == CLAUSE_PIECES
                          ? between(FOR_PIECES, PIECES_IN_QUESTION, question)
                      : clause->kind >= CLAUSE_SIGNED ? FOR_SIGNED
                      : clause->kind == CLAUSE_SIGNS  ? FOR_LONE_SIGNS
                      : frames                        ? between(1, FOR_FRAMING, question)
                                                      : 1;
  return share * repeats * (1 + REPEAT_SATURATION) / (repeats + REPEAT_SATURATION);
}

static void weigh_clause(ExpandedQuery *query, size_t number, double table_rows) {
  enum { UNIT = 1024, BEGUN_FROM_RATIO = 2 };
  ExpandedClause *clause = &query->clauses[number];
  Expansion *const first = query->expansions.at + clause->expansions.from;
  Expansion *const end = query->expansions.at + clause->expansions.to;
  uint64_t family = 0;
  uint64_t commonest = 0;
  uint64_t same = 0;
  uint64_t completed = 0;
  const float for_derived =
      between(AS_DERIVED, DERIVED_IN_QUESTION, question_share(&query->parsed)) / AS_DERIVED;
  for (Expansion *each = first; each < end; each++)
    each->likeness *= each->relation == RELATION_DERIVED ? for_derived : 1;
  for (const Expansion *each = first; each < end; each++) {
    const uint64_t rows = query->lexicon.terms.at[each->term].rows;
    const float likeness = each->likeness; // cubed, as distant terms are mostly wrong
    const uint64_t share = rows * (uint64_t)(likeness * likeness * likeness * UNIT + 1);
    family += share;
    commonest = share > commonest ? share : commonest;
    same += each->relation == RELATION_SAME ? rows : 0;
    completed += each->relation == RELATION_START && each->satisfies ? rows : 0;
    clause->rows = each->satisfies && rows > clause->rows ? rows : clause->rows;
  }
  const float of_family = idf_of(
      rows_of_union((double)commonest / UNIT, (double)(family - commonest) / UNIT, table_rows),
      table_rows);
  const float own = idf_of((double)same, table_rows);
  // A few letters that are a rare word by themselves are sooner the start of a common one.
  const bool is_begun = completed > BEGUN_FROM_RATIO * same;
  const float as_typed =
      is_begun || own < of_family ? of_family : OWN_IDF * own + (1 - OWN_IDF) * of_family;
  const float share = share_of_clause(&query->parsed, number);
  for (Expansion *each = first; each < end; each++) {
    each->weight =
        share * each->likeness * (each->relation == RELATION_SAME ? as_typed : of_family);
    clause->most = each->weight > clause->most ? each->weight : clause->most;
  }
}

// Ranking reads most postings of the clauses that have weight, so this bounds a long query's time.
static void lighten_common_clauses(ExpandedQuery *query) {
  Host *host = query->lexicon.host;
  KeyedList order = {0};
  for (size_t i = 0; i < query->parsed.clauses.count; i++)
    keyed_append(host, &order, ~key_of_score(query->clauses[i].most), i);
  sort_keyed(host, order.at, order.count);
  uint64_t postings = 0;
  for (size_t rank = 0; rank < order.count; rank++) {
    ExpandedClause *clause = &query->clauses[order.at[rank].value];
    const Range range = clause->expansions;
    for (size_t i = range.from; i < range.to; i++)
      postings += query->lexicon.terms.at[query->expansions.at[i].term].rows;
    if (rank < WEIGHED_CLAUSES_MIN || postings <= WEIGHED_POSTINGS_MAX)
      continue;
    for (size_t i = range.from; i < range.to; i++)
      query->expansions.at[i].weight *= FOR_COMMON_CLAUSE;
    clause->most *= FOR_COMMON_CLAUSE;
  }
  host_free(order.at);
}

void weigh_expansions(ExpandedQuery *query) {
  const double table_rows = (double)snapshot_totals(query->lexicon.snapshot).rows;
  if (!query->expansions.count)
    return;
  if (query->parsed.order.count > 1)
    settle_shared_terms(query);
  for (size_t clause = 0; clause < query->parsed.clauses.count; clause++)
    weigh_clause(query, clause, table_rows);
  if (query->parsed.clauses.count > WEIGHED_CLAUSES_MIN)
    lighten_common_clauses(query);
}
