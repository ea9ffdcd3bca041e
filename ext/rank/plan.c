// Turns likeness and rarity into weights, which are scaled so that any rough score fits 32 bits.
#include "rank/plan.h"

#include "rank/weights.h"

void plan_free(Plan *plan) {
  word_table_free(&plan->lexicon);
  host_free(plan->words.at);
  host_free(plan->postings.at);
  host_free(plan->senses.at);
  host_free(plan->splits.at);
  host_free(plan->clauses);
}

bool plan_start(Host *host, Plan *plan) {
  const size_t count = plan->request->clauses.count;
  plan->clauses = host_zeroed(host, (uint64_t)count + 1, sizeof *plan->clauses);
  for (size_t i = 0; plan->clauses && i < count; i++)
    plan->clauses[i].correction = NO_WORD;
  return plan->clauses != NULL;
}

uint32_t plan_add_sense(Host *host, Plan *plan, uint32_t clause, Text word, WordTag tag,
                        Likeness likeness, bool is_joined) {
  enum { SENSES_MAX = 1 << 23 }; // only a query that was made for it comes near
  const uint32_t number = word_table_add(host, &plan->lexicon, word, tag);
  PlanWord *added = number == plan->words.count ? LIST_EXTEND(host, &plan->words, 1) : NULL;
  if (added)
    *added = (PlanWord){0, NO_MORE, NO_MORE};
  if (!host_ok(host) || (plan->senses.count == SENSES_MAX && !host_fail(host, STATUS_TOO_BIG)))
    return NO_WORD;
  uint32_t *latest = &plan->words.at[number].senses;
  Sense *sense = *latest == NO_MORE ? NULL : &plan->senses.at[*latest];
  if (sense && sense->clause == clause) {
    sense->likeness.typos |= likeness.typos;
    sense->likeness.kind = (LikenessKind)smaller(sense->likeness.kind, likeness.kind);
    sense->is_joined = likeness.value > sense->likeness.value ? is_joined : sense->is_joined;
    if (likeness.value > sense->likeness.value)
      sense->likeness.value = likeness.value;
    return number;
  }
  sense = LIST_EXTEND(host, &plan->senses, 1);
  if (!sense)
    return NO_WORD;
  Range *senses = &plan->clauses[clause].senses;
  *latest = (uint32_t)plan->senses.count - 1;
  *senses = (Range){senses->to ? senses->from : *latest, *latest + 1};
  *sense = (Sense){number, clause, NO_MORE, likeness, is_joined, 0};
  return number;
}

// The natural logarithm of x >= 1. libc's would need libm, and differs between platforms.
static double logarithm(double x) {
  const double of_two = 0.6931471805599453;
  double sum = 0;
  while (x >= 2) {
    x /= 2;
    sum += of_two;
  }
  const double ratio = (x - 1) / (x + 1);
  double power = 2 * ratio;
  for (unsigned odd = 1; odd < 16; odd += 2) {
    sum += power / odd;
    power *= ratio * ratio;
  }
  return sum;
}

static double rarity(double rows, double table_rows) {
  rows = rows < table_rows ? rows : table_rows;
  return logarithm(1 + (table_rows - rows + 0.5) / (rows + 0.5));
}

// Likenesses that differ only by rounding are the same.
static uint64_t likeness_rank(const Sense *sense) {
  return (uint64_t)((2 - sense->likeness.value) * 65536);
}

static double rounded_likeness(const Sense *sense) {
  return 2 - (double)likeness_rank(sense) / 65536;
}

static void sort_senses(Host *host, Sense *senses, size_t count) {
  Keyed *order = host_resize(host, NULL, count, sizeof *order);
  Sense *copy = host_resize(host, NULL, count, sizeof *copy);
  for (size_t i = 0; order && copy && i < count; i++) {
    order[i] = (Keyed){likeness_rank(&senses[i]), i};
    copy[i] = senses[i];
  }
  if (order && copy && sort_keyed(host, order, count)) {
    for (size_t i = 0; i < count; i++)
      senses[i] = copy[order[i].value];
  }
  host_free(order);
  host_free(copy);
}

// Returns the greatest weight. Sums are of whole numbers, so the order of the words cannot show.
static double weigh_clause(Host *host, Plan *plan, uint32_t clause, double table_rows) {
  const Range range = plan->clauses[clause].senses;
  if (range.from == range.to)
    return 0;
  Sense *senses = plan->senses.at + range.from;
  const size_t count = range.to - range.from;
  sort_senses(host, senses, count);
  uint64_t family = 0;
  for (size_t i = 0; i < count; i++) {
    plan->clauses[clause].postings += plan->words.at[senses[i].word].rows;
    const double likeness = senses[i].likeness.value; // cubed, as distant senses are mostly wrong
    family +=
        plan->words.at[senses[i].word].rows * (uint64_t)(likeness * likeness * likeness * 1024);
  }
  plan->clauses[clause].family_rows = (double)family / 1024;
  const double of_family = rarity(plan->clauses[clause].family_rows, table_rows);
  const WordKind kind = plan->request->clauses.at[clause].kind;
  const double share = kind == WORD_LETTER                         ? LONE_LETTER
                       : kind == WORD_JOINED || kind == WORD_MIXED ? JOINED_WORD
                                                                   : 1;
  uint64_t as_like = 0;
  for (size_t first = 0, end = 0; first < count; first = end) {
    const double least = ABOUT_AS_LIKE * rounded_likeness(&senses[first]);
    for (; end < count && rounded_likeness(&senses[end]) >= least; end++)
      as_like += plan->words.at[senses[end].word].rows;
    const double rare =
        BY_FAMILY * of_family + (1 - BY_FAMILY) * rarity((double)as_like, table_rows);
    for (size_t i = first; i < end; i++)
      senses[i].weight = (float)(share * rounded_likeness(&senses[i]) * rare);
  }
  return senses[0].weight;
}

static void chain_sense(Plan *plan, size_t sense, bool is_joined) {
  uint32_t *first = &plan->words.at[plan->senses.at[sense].word].senses;
  if (plan->senses.at[sense].is_joined == is_joined) {
    plan->senses.at[sense].next = *first;
    *first = (uint32_t)sense;
  }
}

// A word that was typed twice comes to its later clause first, so that it can follow itself. One
// that joins several comes to them in their order.
static void chain_senses(Plan *plan) {
  for (size_t word = 0; word < plan->words.count; word++)
    plan->words.at[word].senses = NO_MORE;
  for (size_t sense = plan->senses.count; sense-- > 0;)
    chain_sense(plan, sense, true);
  for (size_t sense = 0; sense < plan->senses.count; sense++)
    chain_sense(plan, sense, false);
}

static void add_to_sieves(Plan *plan, uint32_t number) {
  const Text word = word_table_text(&plan->lexicon, number);
  sieve_add(&plan->lexicon_sieve, word);
  for (size_t size = 1; plan->lexicon.words.at[number].tag == TAG_SPLIT && size < word.size; size++)
    sieve_add(&plan->split_sieve, text_between(word, 0, size));
}

void plan_weigh(Host *host, Plan *plan, uint64_t table_rows) {
  const uint32_t count = (uint32_t)plan->request->clauses.count;
  double total = 0;
  for (uint32_t clause = 0; clause < count && host_ok(host); clause++)
    total += weigh_clause(host, plan, clause, (double)table_rows);
  const double with_bonus = 1.01 + bonus_for((Closeness){1, 1, 1, 1, 1, 1});
  plan->unit = total > 0 ? total * (1 + with_bonus) / (1U << 30) : 1;
  for (size_t i = 0; i < plan->senses.count && host_ok(host); i++) {
    Sense *sense = &plan->senses.at[i];
    sense->weight = (float)(sense->weight / plan->unit);
    if (i == plan->clauses[sense->clause].senses.from)
      plan->most += plan->clauses[sense->clause].most = (uint32_t)sense->weight + 1;
  }
  plan->for_title = (uint32_t)(plan->most * with_bonus);
  if (host_ok(host))
    chain_senses(plan);
  for (uint32_t word = 0; word < plan->words.count && host_ok(host); word++)
    add_to_sieves(plan, word);
}
