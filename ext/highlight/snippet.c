// Counts characters outward from a core, and then draws back to where a cut reads well.
#include "highlight/snippet.h"

#include "text/clusters.h"
#include "text/words.h"

// These two go as far as the text and `*budget` allow, and take what they pass off the budget.
static size_t step_back(const Clusters *text, size_t at, size_t stop, uint64_t *budget) {
  for (; *budget > 0 && at > stop && host_spend(text->host, 1); --*budget)
    at = character_start(text->text, at - 1, reads_utf8(text->options));
  return at;
}

static size_t step_on(const Clusters *text, size_t at, size_t stop, uint64_t *budget) {
  for (; *budget > 0 && at < stop && host_spend(text->host, 1); --*budget)
    at += character_size(text->text, at, reads_utf8(text->options));
  return at;
}

static Range widen_to_clusters(Clusters *clusters, Range range) {
  const size_t from = cluster_floor(clusters, range.from);
  return (Range){from, cluster_ceiling(clusters, range.to)};
}

Range snippet_around(Host *host, Text text, Options options, Range core, uint64_t context) {
  Clusters clusters = clusters_of(host, text, options);
  core = widen_to_clusters(&clusters, core);
  uint64_t budget = context;
  const size_t from = cluster_ceiling(&clusters, step_back(&clusters, core.from, 0, &budget));
  budget = context;
  return (Range){from, cluster_floor(&clusters, step_on(&clusters, core.to, text.size, &budget))};
}

static Symbol symbol_at(Text text, size_t offset) {
  Symbol symbol = 0;
  if (offset < text.size)
    read_character(text, offset, true, &symbol);
  return symbol;
}

// The apostrophe of "don't", or the point of 2.5.
static bool binds_neighbours(Text text, size_t offset) {
  enum { CURLY_APOSTROPHE = 0xE28099 };
  if (offset == 0)
    return false;
  const Symbol own = symbol_at(text, offset);
  const Symbol after = symbol_at(text, offset + character_size(text, offset, true));
  const Symbol before = read_backward(text, &offset, true);
  if (own == '.' || own == ',')
    return is_digit(before) && is_digit(after);
  return (own == '\'' || own == CURLY_APOSTROPHE) &&
         (traits_of(before) & traits_of(after) & TRAIT_WORD);
}

static bool is_between_words(const Clusters *clusters, size_t offset) {
  const Text text = clusters->text;
  WordMemo memo = {0};
  // A soft hyphen is no place to cut.
  WordState state =
      word_state_at(clusters->host, &memo, text, OPTION_NOVARIANT, (Place){offset, 0});
  const Symbol next = symbol_at(text, offset);
  if (offset == 0 || offset == text.size)
    return true;
  if ((state != OUTSIDE_WORD && next == symbol_of(0xAD)) || word_goes_on(&state, 0, next))
    return false;
  return !binds_neighbours(text, offset) &&
         !binds_neighbours(text, character_start(text, offset - 1, true));
}

static size_t cluster_before(Clusters *clusters, size_t edge) {
  return cluster_floor(clusters, character_start(clusters->text, edge - 1, true));
}

static size_t cluster_after(Clusters *clusters, size_t edge) {
  return cluster_ceiling(clusters, edge + character_size(clusters->text, edge, true));
}

// The nearest cut between words on the way from one cluster edge to another, or SIZE_MAX. No real
// word is as long as the search.
static size_t find_word_edge(Clusters *clusters, size_t at, size_t stop) {
  enum { LONGEST_WORD = 256 };
  for (size_t steps = 0; !is_between_words(clusters, at); steps++) {
    if (at == stop || steps == LONGEST_WORD || clusters->host->status != STATUS_OK)
      return SIZE_MAX;
    at = at < stop ? cluster_after(clusters, at) : cluster_before(clusters, at);
  }
  return at;
}

static bool is_white_space(Symbol symbol) {
  return (traits_of(symbol) & TRAIT_WHITE_SPACE) != 0;
}

// The last good cut up to `at` that keeps what is shown, and shows something if it can.
static size_t cut_end(Clusters *clusters, Range shown, size_t at) {
  const size_t kept = shown.to;
  if (at == clusters->text.size)
    return at;
  at = larger(cluster_floor(clusters, at), kept);
  const size_t between_words = find_word_edge(clusters, at, kept);
  at = between_words != SIZE_MAX && between_words > shown.from ? between_words : at;
  for (size_t last = at; at > kept && host_spend(clusters->host, 4) &&
                         is_white_space(read_backward(clusters->text, &last, true));)
    at = last = cluster_floor(clusters, last);
  return at;
}

// The first good cut from `at` on, and not after `kept`.
static size_t cut_start(Clusters *clusters, size_t at, size_t kept) {
  if (at == 0)
    return at;
  at = smaller(cluster_ceiling(clusters, at), kept);
  const size_t between_words = find_word_edge(clusters, at, kept);
  at = between_words != SIZE_MAX ? between_words : at;
  // The comma after a word that is cut off goes with it.
  size_t before = at;
  if (at < kept && is_separator(symbol_at(clusters->text, at)) &&
      !is_separator(read_backward(clusters->text, &before, true)))
    at = cluster_after(clusters, at);
  while (at < kept && host_spend(clusters->host, 4) &&
         is_white_space(symbol_at(clusters->text, at)))
    at = cluster_after(clusters, at);
  return at;
}

// Takes a range's characters off the budget. False if they are too many.
static bool spend_on(const Clusters *clusters, size_t from, size_t to, uint64_t *budget) {
  return step_on(clusters, from, to, budget) == to;
}

static void grow_start(Clusters *clusters, Range *shown, uint64_t most, uint64_t *budget) {
  const size_t from = cut_start(clusters, step_back(clusters, shown->from, 0, &most), shown->from);
  spend_on(clusters, from, shown->from, budget);
  shown->from = from;
}

static void grow_end(Clusters *clusters, Range *shown, uint64_t *budget) {
  uint64_t most = *budget;
  const size_t to =
      cut_end(clusters, *shown, step_on(clusters, shown->to, clusters->text.size, &most));
  spend_on(clusters, shown->to, to, budget);
  shown->to = to;
}

static Range fill_snippet(Clusters clusters, Range core, uint64_t size) {
  const Text text = clusters.text;
  uint64_t budget = size;
  Range shown = {find_word_edge(&clusters, core.from, 0),
                 find_word_edge(&clusters, core.to, text.size)};
  if (shown.from == SIZE_MAX || shown.to == SIZE_MAX ||
      !spend_on(&clusters, shown.from, shown.to, &budget)) {
    shown = core;
    budget = size;
    const size_t fitting = step_on(&clusters, core.from, core.to, &budget);
    if (fitting < core.to)
      return (Range){core.from, cut_end(&clusters, (Range){core.from, core.from}, fitting)};
  }
  // What follows a find says more than what precedes it. Each side takes what the other leaves.
  grow_start(&clusters, &shown, core.to > core.from ? budget / 3 : 0, &budget);
  grow_end(&clusters, &shown, &budget);
  grow_start(&clusters, &shown, budget, &budget);
  return shown;
}

Range snippet_of_size(Host *host, Text text, Range core, uint64_t size) {
  Clusters clusters = clusters_of(host, text, 0);
  uint64_t budget = size;
  if (spend_on(&clusters, 0, text.size, &budget))
    return (Range){0, text.size};
  // Without a core the text's beginning is shown, but an indentation must not use up the room.
  while (core.from == core.to && core.to < text.size && is_white_space(symbol_at(text, core.to)) &&
         host_spend(host, 4))
    core.from = core.to = cluster_after(&clusters, core.to);
  core = widen_to_clusters(&clusters, core);
  const Range shown = fill_snippet(clusters, core, size);
  return core.from < shown.to ? shown : (Range){0, 0};
}
