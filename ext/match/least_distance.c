// Searches with a k that falls. Where k is too large for the prefilter to skip, a kernel first
// measures every start of the packed text.
#include "match/least_distance.h"

// The best substring of all is always a row, so there is no choosing to do. Each find lowers k,
// which makes the rest of the search cheaper.
static bool search_downward(Matcher *matcher, size_t lowest, size_t *distance) {
  bool found = false;
  matcher_begin_confirming(matcher);
  matcher->choosing = false;
  for (Match match; matcher_advance(matcher, &match);) {
    found = true;
    *distance = match.distance;
    if (match.distance <= lowest)
      break;
    matcher_narrow(matcher, match.distance - 1);
  }
  return found;
}

// Whether so many starts would pass that measuring them all is quicker.
static bool passes_too_many(const Needle *needle, size_t k) {
  if (needle->options & OPTIONS_EDITING)
    return k > AUTOMATON_EDITS_MAX || (k > 1 && 2 * k >= needle->length);
  return k > 1 && 3 * k >= needle->length && needle_is_all_head(needle) &&
         !(needle->options & OPTION_CYCLIC);
}

static NearStart least_in_block(Host *host, const Prefilter *prefilter, const Block *block,
                                size_t k) {
  const Needle *needle = &prefilter->needle;
  if (needle->options & OPTIONS_EDITING)
    return distance_table_least(host, prefilter->table, block, k);
  if (block->length < needle->length)
    return (NearStart){0, UINT32_MAX};
  size_t start = 0;
  const size_t agreeing = host->kernel->most_agreeing(&needle->head, needle->length, block->bytes,
                                                      block->length - needle->length + 1, &start);
  return (NearStart){(uint32_t)start, (uint32_t)(needle->length - agreeing)};
}

// The least distance between packed bytes. The true one may be higher.
typedef struct {
  size_t distance; // SIZE_MAX if none is within k
  Place place;     // of a start at that distance
  bool complete;   // it has seen the whole text, so no match is nearer
} Estimate;

// Goes on until the text ends, or the distance is low enough for the prefilter.
static Estimate estimate_least(Candidates *candidates, size_t k) {
  Blocks *blocks = &candidates->blocks;
  Estimate least = {.distance = SIZE_MAX};
  while (passes_too_many(&candidates->prefilter->needle, k) && candidates_next_block(candidates)) {
    const NearStart nearest =
        least_in_block(blocks->host, candidates->prefilter, &blocks->block, k);
    if (nearest.distance <= k && nearest.distance < UINT32_MAX) {
      least.distance = k = nearest.distance;
      least.place = blocks_place(blocks, nearest.start);
    }
  }
  least.complete = blocks->block.is_last;
  return least;
}

// Whether the symbols at the estimate's place are as near as their packed bytes.
static bool is_attained(Matcher *matcher, Estimate least) {
  Host *host = matcher_host(matcher);
  Pattern *pattern = matcher->pattern;
  if (needle_is_exact(&pattern->prefilter.needle))
    return true;
  if (!pattern_edits(pattern))
    return matcher_head_distance(matcher, least.place) == least.distance;
  if (!pattern_build_tables(host, pattern))
    return false;
  const size_t most = pattern->length + least.distance;
  Buffer *scratch = &matcher->window.scratch;
  if (!buffer_reserve(host, scratch, (uint64_t)most * (sizeof(Symbol) + sizeof(uint32_t))))
    return false;
  Symbol *symbols = scratch->data;
  uint32_t *distances = symbols + most;
  Reader reader;
  reader_start(&reader, host, matcher_text(matcher), pattern->options, least.place);
  size_t length = 0;
  while (length < most && reader_next(&reader, &symbols[length]))
    length++;
  myers_prefixes(host, pattern->myers, least.distance, symbols, length, distances);
  bool attained = false;
  for (size_t i = 0; i < length && host->status == STATUS_OK; i++)
    attained |= distances[i] == least.distance;
  return attained;
}

bool matcher_least_distance(Matcher *matcher, Host *host, Pattern *pattern, Text text,
                            size_t *distance) {
  Prefilter *prefilter = &pattern->prefilter;
  size_t first = 0; // spares confirming the others
  if (!short_text_scan(host->kernel, prefilter, text, &first, &matcher->candidates.hits))
    return false;
  matcher_start(matcher, host, pattern, text);
  if (pattern->route == ROUTE_NOWHERE || (pattern->options & OPTION_WORDS) ||
      !passes_too_many(&prefilter->needle, pattern->k))
    return search_downward(matcher, 0, distance);
  if (pattern_edits(pattern) && !prefilter_build_table(host, prefilter))
    return false;
  const Estimate least = estimate_least(&matcher->candidates, pattern->k);
  if (least.distance == SIZE_MAX || !host_ok(host))
    return false;
  if (least.complete && !pattern_is_bounded(pattern) && is_attained(matcher, least)) {
    *distance = least.distance;
    return true;
  }
  // It is nearly always right, and a search within it is cheap.
  matcher_rewind(matcher);
  matcher_narrow(matcher, least.distance);
  if (search_downward(matcher, least.complete ? least.distance : 0, distance))
    return true;
  matcher_rewind(matcher);
  return search_downward(matcher, least.distance + 1, distance);
}
