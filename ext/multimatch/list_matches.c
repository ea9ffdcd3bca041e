// A bucket sort by the starts leaves little for an insertion sort to do. Where too much is left,
// a natural merge sort takes over.
#include "multimatch/list_matches.h"

static ALWAYS_INLINE bool match_precedes(const ListMatch *a, const ListMatch *b,
                                         const PatternList *list, MatchOrder order) {
  if (order == BEST_FIRST_OF_EACH && a->pattern != b->pattern)
    return a->pattern < b->pattern;
  if (order != AS_ROWS && a->distance != b->distance)
    return a->distance < b->distance;
  if (a->from != b->from)
    return a->from < b->from;
  if (a->to != b->to)
    return a->to > b->to;
  if (a->pattern != b->pattern) {
    const Text first = listed_text(list, a->pattern);
    const Text second = listed_text(list, b->pattern);
    return first.bytes[0] != second.bytes[0] ? first.bytes[0] < second.bytes[0]
                                             : texts_compare(first, second) < 0;
  }
  return a->distance < b->distance;
}

// Settles most neighbours in the order AS_ROWS without a branch, which would often be mispredicted.
static ALWAYS_INLINE bool surely_precedes(const ListMatch *a, const ListMatch *b,
                                          const PatternList *list) {
  const unsigned by_pattern =
      listed_text(list, a->pattern).bytes[0] < listed_text(list, b->pattern).bytes[0];
  const unsigned by_end = a->to + by_pattern > b->to;
  return a->from < b->from + by_end;
}

static ALWAYS_INLINE size_t end_of_run(const ListMatches *matches, size_t at,
                                       const PatternList *list, MatchOrder order) {
  while (++at < matches->count &&
         !match_precedes(&matches->at[at], &matches->at[at - 1], list, order))
    continue;
  return at;
}

// Follows the order AS_ROWS, as far as the position and the shortest lengths decide it.
static ALWAYS_INLINE uint64_t bucket_key(const ListMatch *row, uint64_t first) {
  const uint64_t length = row->to - row->from;
  return (row->from - first + 1) * BUCKETED_LENGTHS -
         (length < BUCKETED_LENGTHS ? length : BUCKETED_LENGTHS);
}

// Deals the rows into about as many buckets as they are. That is done in the scratch buffer, which
// then changes places with their memory. The buckets' counts stand behind the rows.
static bool bucket_rows(Host *host, ListMatches *rows, Buffer *scratch) {
  const size_t room = rows->count + 2 * rows->count * sizeof(uint32_t) / sizeof(ListMatch) + 2;
  if (!buffer_reserve(host, scratch, (uint64_t)larger(room, rows->capacity) * sizeof(ListMatch)))
    return false;
  const ListMatch *end = rows->at + rows->count;
  uint64_t first = UINT64_MAX;
  uint64_t last = 0;
  for (const ListMatch *row = rows->at; row < end; row++) {
    first = row->from < first ? row->from : first;
    last = row->from > last ? row->from : last;
  }
  const uint64_t highest = (last - first + 1) * BUCKETED_LENGTHS - 1;
  unsigned shift = 0;
  while (highest >> shift >= 2 * rows->count)
    shift++;
  const size_t buckets = (size_t)(highest >> shift) + 1;
  ListMatch *bucketed = scratch->data;
  uint32_t *firsts = memset(bucketed + rows->count, 0, (buckets + 1) * sizeof *firsts);
  for (const ListMatch *row = rows->at; row < end; row++)
    firsts[(bucket_key(row, first) >> shift) + 1]++;
  for (uint32_t bucket = 0, before = 0; bucket < buckets; bucket++)
    firsts[bucket] = before += firsts[bucket];
  for (const ListMatch *row = rows->at; row < end; row++)
    bucketed[firsts[bucket_key(row, first) >> shift]++] = *row;
  const size_t capacity = scratch->capacity / sizeof(ListMatch);
  *scratch = (Buffer){rows->at, rows->capacity * sizeof(ListMatch)};
  rows->at = bucketed;
  rows->capacity = capacity;
  return true;
}

// Gives up, with all rows still there, once that has taken more than a few moves for each.
static bool bucket_sort_rows(Host *host, ListMatches *rows, const PatternList *list,
                             Buffer *scratch) {
  enum { FEW = 8 };
  const size_t count = rows->count;
  if (count > FEW && !bucket_rows(host, rows, scratch))
    return true;
  ListMatch *all = rows->at;
  size_t moves = FEW * count;
  for (size_t next = 1; next < count; next++) {
    if (surely_precedes(&all[next - 1], &all[next], list))
      continue;
    const ListMatch row = all[next];
    size_t at = next;
    for (; at && moves && match_precedes(&row, &all[at - 1], list, AS_ROWS); at--, moves--)
      all[at] = all[at - 1];
    all[at] = row;
  }
  return !host_spend(host, FEW * count) || moves;
}

void list_matches_sort(Host *host, ListMatches *matches, const PatternList *list, MatchOrder order,
                       Buffer *scratch) {
  if (order == AS_ROWS && (end_of_run(matches, 0, list, AS_ROWS) >= matches->count ||
                           bucket_sort_rows(host, matches, list, scratch)))
    return;
  ListMatch *all = matches->at;
  for (size_t from = 0; matches->count > 1;) {
    const size_t middle = end_of_run(matches, from, list, order);
    if (middle == matches->count && from == 0)
      return;
    const size_t to = middle < matches->count ? end_of_run(matches, middle, list, order) : middle;
    if (!buffer_reserve(host, scratch, (uint64_t)matches->capacity * sizeof *all) ||
        !host_spend(host, 4 * (to - from)))
      return;
    const ListMatch *left = memcpy(scratch->data, all + from, (middle - from) * sizeof *all);
    for (size_t right = middle; from < right; from++)
      all[from] =
          right < to && match_precedes(&all[right], left, list, order) ? all[right++] : *left++;
    from = to < matches->count ? to : 0;
  }
}

// The first symbol of any of the matches, and how many more it takes to cover them all.
static size_t extent_of(const ListMatches *matches, uint64_t *first) {
  uint64_t last = 0;
  *first = UINT64_MAX;
  for (const ListMatch *match = matches->at; match < matches->at + matches->count; match++) {
    *first = match->from < *first ? match->from : *first;
    last = match->to > last ? match->to : last;
  }
  return (size_t)(last - *first);
}

// The highest of `least` and the marks, or any that is above `doubt`.
static uint32_t highest_mark(const uint32_t *marks, size_t count, uint32_t least, uint32_t doubt) {
  uint32_t highest = least;
  for (size_t at = 0; at < count && highest <= doubt; at++)
    highest = marks[at] > highest ? marks[at] : highest;
  return highest;
}

// A match that may yet meet a better one is in doubt, and so is a worse one that overlaps it. The
// doubt only spreads left by way of a higher distance, so few matches stay open.
//
// Each symbol has a mark. Those of earlier patterns are lower than `doubt`, and count as none.
void list_matches_choose(Host *host, ListMatches *open, const PatternList *list, Options options,
                         uint64_t known, ListMatches *taken, Buffer *scratch) {
  const bool together = (options & OPTION_NOOVERLAP) != 0;
  list_matches_sort(host, open, list, together ? BEST_FIRST : BEST_FIRST_OF_EACH, scratch);
  uint64_t first = 0;
  const size_t extent = extent_of(open, &first);
  if (!buffer_reserve(host, scratch, (uint64_t)extent * sizeof(uint32_t)))
    return;
  uint32_t *marks = memset(scratch->data, 0, extent * sizeof *marks);
  uint32_t doubt = 1;
  uint32_t pattern = 0;
  size_t kept = 0;
  for (size_t i = 0; i < open->count; i++) {
    const ListMatch match = open->at[i];
    uint32_t *own = marks + (match.from - first);
    const size_t length = (size_t)(match.to - match.from);
    doubt += together || match.pattern == pattern ? 0 : 2;
    pattern = match.pattern;
    const size_t contested = together || match.distance ? length : 0;
    const uint32_t highest = highest_mark(own, contested, match.to > known ? doubt : 0, doubt);
    if (!host_spend(host, length) || highest > doubt)
      continue;
    for (size_t at = 0; at < length; at++)
      own[at] = highest == doubt && own[at] <= doubt ? doubt : doubt + 1;
    if (highest == doubt)
      open->at[kept++] = match;
    else
      list_matches_append(host, taken, match);
  }
  open->count = kept;
}
