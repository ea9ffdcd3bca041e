// Turns away the rows that lack a term, and tallies the finds of the others.
#include "scan/row_scorer.h"

#include "scan/as_typed.h"
#include "scan/score.h"
#include "text/position.h"

RowScorer *row_scorer_new(Host *host, Text typed) {
  Scanner *scanner = scanner_new(host, query_new(host, typed));
  const Query *query = scanner ? scanner->verifier.query : NULL;
  RowScorer *scorer =
      query ? host_zeroed(host, 1, sizeof(RowScorer) + query->count * sizeof(TermTally)) : NULL;
  if (!scorer) {
    scanner_free(scanner);
    return NULL;
  }
  scorer->scanner = scanner;
  for (size_t term = 0; term < query->count; term++) { // long terms are the rare ones, at first
    size_t rank = term;
    for (; rank > 0 && query->terms[scorer->order[rank - 1]].length < query->terms[term].length;
         rank--)
      scorer->order[rank] = scorer->order[rank - 1];
    scorer->order[rank] = (uint8_t)term;
  }
  return scorer;
}

void row_scorer_forget_row(RowScorer *scorer) {
  host_free(scorer->last_row.data);
  scorer->last_row = (Buffer){NULL, 0};
  scorer->last_row_size = 0;
}

void row_scorer_free(RowScorer *scorer) {
  if (!scorer)
    return;
  scanner_free(scorer->scanner);
  host_free(scorer->last_row.data);
  host_free(scorer);
}

static bool may_have_term(Scanner *scanner, const Text *texts, size_t count, size_t term) {
  Find find;
  for (size_t column = 0; column < count; column++) {
    scanner_start(scanner, texts[column], column, term, term + 1);
    if (scanner_next(scanner, &find))
      return true;
  }
  return false;
}

static bool may_have_all_terms(RowScorer *scorer, const Text *texts, size_t count) {
  for (size_t rank = 0; rank < scorer->scanner->verifier.query->count; rank++) {
    const uint8_t term = scorer->order[rank];
    if (may_have_term(scorer->scanner, texts, count, term))
      continue;
    if (rank > 0) {
      scorer->order[rank] = scorer->order[rank - 1];
      scorer->order[rank - 1] = term;
    }
    return false;
  }
  return true;
}

static double higher(double a, double b) {
  return a > b ? a : b;
}

// For the finds of a term and of the term after it. A word cannot stand beside itself.
static double closeness_of(const Find *first, const Find *second) {
  const bool in_order = first->index < second->index;
  const Find *left = in_order ? first : second;
  const Find *right = in_order ? second : first;
  if (left->index + left->length > right->index)
    return 0;
  return closeness(right->index - left->index - left->length, in_order) *
         (find_quality(first) + find_quality(second)) / 2;
}

static void tally_closeness(RowScorer *scorer, const Find *find) {
  TermTally *first = &scorer->tallies[find->first_term];
  TermTally *last = &scorer->tallies[find->last_term];
  const double quality = find_quality(find);
  double run = 0;
  if (find->first_term > 0 && first[-1].quality > 0) {
    const Find *before = &first[-1].latest;
    first->closest = higher(first->closest, closeness_of(before, find));
    run = before->index + before->length == find->index ? first[-1].run : 0;
  }
  if (find->last_term + 1 < scorer->scanner->verifier.query->count && last[1].quality > 0)
    last[1].closest = higher(last[1].closest, closeness_of(find, &last[1].latest));
  for (TermTally *tally = first; tally <= last; tally++) {
    tally->run = run += quality;
    if (tally > first)
      tally->closest = higher(tally->closest, closeness(0, true) * quality);
  }
  scorer->best_run = higher(scorer->best_run, run);
}

static void tally_find(RowScorer *scorer, const Find *find, double weight) {
  tally_closeness(scorer, find);
  for (size_t term = find->first_term; term <= find->last_term; term++) {
    TermTally *tally = &scorer->tallies[term];
    tally->latest = *find;
    double quality = find_quality(find);
    if (quality <= tally->quality)
      continue;
    Find widened = *find;
    quality *= widen_as_typed(&scorer->scanner->verifier, &widened) ? 1 : NOT_AS_TYPED;
    if (quality > tally->quality) {
      tally->quality = quality;
      tally->find = widened;
      tally->best = higher(tally->best, weight * quality);
    }
    if (is_good_find(find->kind)) {
      tally->has_good_find = true;
      scanner_forget_typos(scorer->scanner, term);
    }
  }
}

static double coverage_of_text(const RowScorer *scorer, size_t characters) {
  const Verifier *verifier = &scorer->scanner->verifier;
  double found = 0;
  size_t covered = 0;
  size_t untyped = 0;
  for (size_t term = 0; term < verifier->query->count; term++) {
    const TermTally *tally = &scorer->tallies[term];
    found += tally->quality;
    if (tally->quality > 0 && tally->find.first_term == term) {
      const Range bytes = tally->find.bytes;
      const size_t end = tally->find.word_end;
      // With a space before all but the first.
      covered += (covered > 0) +
                 count_positions(verifier->host, text_between(verifier->text, bytes.from, end), 0);
      untyped += count_positions(verifier->host, text_between(verifier->text, bytes.to, end), 0);
    }
  }
  if (found >= (double)verifier->query->count &&
      read_alike(verifier->host, verifier->text, verifier->query->typed))
    return JUST_THE_QUERY;
  return coverage(found / (double)verifier->query->count, characters - smaller(covered, characters),
                  untyped);
}

// Whether the row has the terms side by side and the text has each as typed, so that no more finds
// can count.
static bool is_unbeatable(const RowScorer *scorer) {
  const size_t terms = scorer->scanner->verifier.query->count;
  size_t as_typed = 0;
  while (scorer->best_run >= (double)terms && as_typed < terms &&
         scorer->tallies[as_typed].quality >= 1)
    as_typed++;
  return as_typed == terms;
}

static void tally_text(RowScorer *scorer, Text text, size_t column) {
  Scanner *scanner = scorer->scanner;
  const size_t terms = scanner->verifier.query->count;
  scanner_start(scanner, text, column, 0, terms);
  for (size_t term = 0; term < terms; term++) {
    scorer->tallies[term].quality = 0;
    if (scorer->tallies[term].has_good_find)
      scanner_forget_typos(scanner, term);
  }
  const double weight = column_weight(column);
  for (Find find; scanner_next(scanner, &find);) {
    if (find.kind != FIND_PIECE)
      tally_find(scorer, &find, weight);
    if (is_unbeatable(scorer))
      return;
  }
}

static double score_row(RowScorer *scorer, const Text *texts, size_t count) {
  const Verifier *verifier = &scorer->scanner->verifier;
  const size_t terms = verifier->query->count;
  for (TermTally *tally = scorer->tallies; tally < scorer->tallies + terms; tally++) {
    tally->best = tally->closest = 0;
    tally->has_good_find = false;
  }
  scorer->best_run = 0;
  double covered = 0;
  uint64_t row_characters = 0;
  for (size_t column = 0; column < count && verifier->host->status == STATUS_OK; column++) {
    const size_t characters = count_positions(verifier->host, texts[column], 0);
    tally_text(scorer, texts[column], column);
    const double weight = column_weight(column);
    covered = higher(covered, weight * weight * coverage_of_text(scorer, characters));
    row_characters += characters;
  }
  double found = 0;
  double close = 0;
  for (const TermTally *tally = scorer->tallies; tally < scorer->tallies + terms; tally++) {
    if (tally->best <= 0)
      return 0;
    found += tally->best;
    close += tally->closest;
  }
  return found / (double)terms + CLOSENESS * close / (double)larger(terms - 1, 1) +
         RUN * run_share(scorer->best_run / (double)terms) + COVERAGE * covered +
         BREVITY * brevity(row_characters);
}

// The kept row is each text's size and then its bytes.
static bool is_last_row(const RowScorer *scorer, const Text *texts, size_t count) {
  const uint8_t *kept = scorer->last_row.data;
  size_t at = 0;
  for (const Text *text = texts; text < texts + count;
       at += sizeof text->size + text->size, text++) {
    if (scorer->last_row_size - at < sizeof text->size + text->size ||
        memcmp(kept + at, &text->size, sizeof text->size) != 0 ||
        (text->size && kept[at + sizeof text->size] != text->bytes[0]) ||
        memcmp(kept + at + sizeof text->size, text->bytes, text->size) != 0)
      return false;
  }
  return at == scorer->last_row_size;
}

static void keep_row(RowScorer *scorer, const Text *texts, size_t count, double score) {
  enum { KEPT_ROW_MAX = 1 << 21 };
  uint64_t size = 0;
  for (size_t i = 0; i < count; i++)
    size += sizeof texts[i].size + texts[i].size;
  Host *host = scorer->scanner->verifier.host;
  if (size > KEPT_ROW_MAX || host->status != STATUS_OK ||
      !buffer_reserve(host, &scorer->last_row, size))
    return;
  uint8_t *kept = scorer->last_row.data;
  for (const Text *text = texts; text < texts + count;
       kept += sizeof text->size + text->size, text++) {
    memcpy(kept, &text->size, sizeof text->size);
    memcpy(kept + sizeof text->size, text->bytes, text->size);
  }
  scorer->last_row_size = (size_t)size;
  scorer->last_score = score;
}

double row_scorer_score(RowScorer *scorer, const Text *texts, size_t count) {
  if (is_last_row(scorer, texts, count))
    return scorer->last_score;
  scanner_new_row(scorer->scanner);
  if (!scorer->scanner->verifier.query->count)
    return 0;
  // Where most rows match, asking for each term first would only read them twice.
  const bool worth_asking = count_bits(scorer->matched) <= 3;
  const double score = !worth_asking || may_have_all_terms(scorer, texts, count)
                           ? score_row(scorer, texts, count)
                           : 0;
  scorer->matched = (uint8_t)(scorer->matched << 1 | (score > 0));
  if (score > 0)
    keep_row(scorer, texts, count, score);
  return score;
}
