// Each occurrence is compared with the latest of its clause's two neighbours.
#include "rank/closeness.h"

#include "rank/density.h"
#include "scan/as_typed.h"

enum { QUOTATION_MIN = 3 }; // words

// A fit is a sense's weight as a share of its clause's best.
typedef struct {
  double fit;
  double title_fit;
  double closest; // to the clause before it
  uint32_t next;  // the clause after it
  // The latest occurrence.
  double latest_fit;
  size_t column;
  Range places;
  double run; // its fit and those of the clauses that stand right before it
  size_t run_words;
} ClauseTally;

typedef struct {
  const Plan *plan;
  ClauseTally *clauses;
  double best_run;
  size_t title_end; // of the last place of the first column that was counted
  size_t title_places;
  Density density;
} RowTally;

static double greater(double a, double b) {
  return a > b ? a : b;
}

static double closeness_to(const ClauseTally *earlier, const Occurrence *later, double fit,
                           bool in_order) {
  const bool is_same_word = later->sense->is_joined && earlier->places.from == later->places.from;
  if (earlier->latest_fit <= 0 || earlier->column != later->column ||
      (earlier->places.to > later->places.from && !is_same_word))
    return 0;
  const size_t between = is_same_word ? 0 : later->places.from - earlier->places.to;
  return nearness(between, in_order) * (fit + earlier->latest_fit) / 2;
}

static void tally_occurrence(void *visitor, const Occurrence *occurrence) {
  RowTally *row = visitor;
  const uint32_t index = occurrence->sense->clause;
  const Clause *clause = &row->plan->request->clauses.at[index];
  density_add(&row->density, occurrence);
  if (!is_needed(clause))
    return;
  ClauseTally *tally = &row->clauses[index];
  const double fit = (double)occurrence->sense->weight / row->plan->clauses[index].most;
  double run = fit;
  size_t run_words = 1;
  if (clause->previous != NO_MORE) {
    const ClauseTally *before = &row->clauses[clause->previous];
    const double closeness = closeness_to(before, occurrence, fit, true);
    tally->closest = greater(tally->closest, closeness);
    if (closeness > 0 && before->places.to >= occurrence->places.from) {
      run += before->run;
      run_words += before->run_words;
    }
  }
  if (run_words >= QUOTATION_MIN)
    row->best_run = greater(row->best_run, run);
  if (tally->next) {
    ClauseTally *after = &row->clauses[tally->next];
    after->closest = greater(after->closest, closeness_to(after, occurrence, fit, false));
  }
  tally->fit = greater(tally->fit, fit);
  if (!occurrence->column && tally->title_fit <= 0 && occurrence->places.to > row->title_end) {
    row->title_places += occurrence->places.to - larger(occurrence->places.from, row->title_end);
    row->title_end = occurrence->places.to;
  }
  tally->title_fit = greater(tally->title_fit, occurrence->column ? 0 : fit);
  // A word and its last part end together, and the better of the two goes on.
  if (tally->column == occurrence->column && tally->places.to == occurrence->places.to &&
      tally->run >= run)
    return;
  tally->latest_fit = fit;
  tally->column = occurrence->column;
  tally->places = occurrence->places;
  tally->run = run;
  tally->run_words = run_words;
}

static size_t needed_clauses(const Request *request) {
  size_t count = 0;
  for (size_t i = 0; i < request->clauses.count; i++)
    count += is_needed(&request->clauses.at[i]);
  return count;
}

static Closeness sum_up(const RowTally *row, size_t title_words) {
  const Request *request = row->plan->request;
  const double needed = (double)needed_clauses(request);
  Closeness sum = {.quoted = row->best_run / needed};
  double pairs_weight = 0;
  for (size_t i = 0; i < request->clauses.count; i++) {
    const uint32_t previous = request->clauses.at[i].previous;
    // Two rare words side by side say more than "of the".
    const double weight = previous == NO_MORE ? 0
                                              : (double)smaller(row->plan->clauses[i].most,
                                                                row->plan->clauses[previous].most);
    sum.found += row->clauses[i].fit / needed;
    sum.title += row->clauses[i].title_fit / needed;
    sum.close += row->clauses[i].closest * weight;
    pairs_weight += weight;
  }
  sum.close = pairs_weight > 0 ? sum.close / pairs_weight : 0;
  const double covered = (double)row->title_places / (double)larger(title_words, 1);
  sum.title *= (covered < 1 ? covered * covered : 1);
  return sum;
}

Closeness closeness_of_row(Host *host, const Plan *plan, const Text *columns, size_t count,
                           Buffer *scratch) {
  const Request *request = plan->request;
  const size_t clauses = request->clauses.count;
  const size_t size = clauses * (sizeof(ClauseTally) + sizeof(Mention) + sizeof(uint32_t));
  if (!buffer_reserve(host, scratch, size))
    return (Closeness){0};
  RowTally row = {.plan = plan, .clauses = memset(scratch->data, 0, size)};
  Mention *mentions = (Mention *)(row.clauses + clauses);
  row.density = (Density){
      .request = request, .recent = mentions, .position = (uint32_t *)(mentions + clauses)};
  for (uint32_t i = 0; i < clauses; i++) {
    if (request->clauses.at[i].previous != NO_MORE)
      row.clauses[request->clauses.at[i].previous].next = i;
  }
  Closeness closeness =
      sum_up(&row, read_occurrences(host, plan, columns, count, tally_occurrence, &row));
  closeness.dense = density_end(&row.density) / plan->most;
  // Down to an & that is no word.
  if (closeness.title > 0 && !read_alike(host, without_white_space(request->typed), columns[0]))
    closeness.title *= 0.95;
  size_t bytes = 0;
  for (size_t i = 0; i < count; i++)
    bytes += smaller(columns[i].size, (size_t)1 << 20);
  closeness.brevity = 1 / (1 + (double)bytes / 500);
  return closeness;
}

Closeness closeness_at_most(const Plan *plan, size_t clauses_found, uint32_t their_most) {
  const double share = (double)clauses_found / (double)needed_clauses(plan->request);
  return (Closeness){.found = share,
                     .dense = (double)their_most / plan->most,
                     .close = clauses_found > 1,
                     .quoted = clauses_found < QUOTATION_MIN ? 0 : share,
                     .title = share,
                     .brevity = 1};
}
