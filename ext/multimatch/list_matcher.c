// A step ends at a frontier in the text. All rows before that are known, and can be given out.
#include "multimatch/list_matcher.h"

#include "multimatch/list_prefilter.h"
#include "multimatch/verifier.h"

enum {
  SINGLES_MAX = 2048,
  STEP_ROWS = 1 << 15, // a step is shortened if it may bring more than about so many
  CACHED_ROWS = 2048,  // so many are sorted within the processor's nearer caches
  SHORTEST_STRIDE = 64,
  BATCH_MAX = 64,
};

typedef struct {
  uint32_t listed;
  size_t given; // of the batch
  size_t count;
  size_t room; // starts at one in a long text, of which a statement may want only the first row
  Pattern pattern;
  Matcher matcher;
  Match batch[BATCH_MAX];
} SingleMatcher;

struct ListMatcher {
  PatternList *list;
  Options options;
  SingleMatcher *singles;
  size_t single_count;
  size_t longest_step;
  ListPrefilter prefilter;
  FoldedBlock block;
  ListVerifier verifier;

  Host *host;
  Text text;
  size_t frontier;
  size_t scanned; // the starts of the block that are done with
  size_t step;
  size_t stride; // no step is longer; it follows how dense the rows of the single matchers are
  KeyedList passing;
  ListMatches open; // matches that the best-first rule has yet to judge
  ListMatches rows;
  size_t ready;
  Buffer scratch;
};

// So many patterns' own matchers cost as much as a pass of the prefilter that finds nothing. They
// fold with vectors, and beyond ASCII it does not. The patterns are all that we know of the script
// of the texts to come.
static size_t cost_of_a_pass(const ListMatcher *matcher, const NumberList *patterns, size_t k) {
  enum { IN_BYTES = 5, IN_ASCII = 12, BEYOND_ASCII = 24, FOLDING_BEYOND = 40 };
  if (matcher->options & OPTION_NOOVERLAP)
    return 1;
  if (!k && !(matcher->options & (OPTIONS_FOLDING | OPTION_WORDS | OPTION_CYCLIC | OPTION_IUPAC)))
    return IN_BYTES;
  const size_t sample = smaller(patterns->count, FOLDING_BEYOND);
  size_t beyond = 0;
  for (size_t i = 0; i < sample; i++) {
    const Text text = listed_text(matcher->list, patterns->at[i]);
    beyond += text.size && text.bytes[0] >= 0x80;
  }
  if (2 * beyond <= sample)
    return IN_ASCII;
  return matcher->options & OPTIONS_FOLDING ? FOLDING_BEYOND : BEYOND_ASCII;
}

// Leaves the patterns that the prefilter has not taken.
static void open_prefilter(Host *host, ListMatcher *matcher, NumberList *patterns, size_t k) {
  const Options options = matcher->options;
  const size_t pass_cost = cost_of_a_pass(matcher, patterns, k);
  if (patterns->count <= pass_cost)
    return;
  // What is exact and unfolded is compared in bytes, and then must not cut a character.
  const bool in_bytes = !k && !(options & ~(Options)(OPTION_NOOVERLAP | OPTION_HTML));
  ListPrefilter *prefilter = &matcher->prefilter;
  prefilter->k = k;
  prefilter->options = options | (in_bytes ? OPTION_BYTES : 0);
  list_prefilter_build(host, prefilter, matcher->list, patterns,
                       options & OPTION_NOOVERLAP ? 0 : SINGLES_MAX, pass_cost);
  const size_t longest = prefilter->longest;
  if (!longest || !host_ok(host))
    return;
  const size_t stretched = options & OPTIONS_EDITING ? smaller(k, longest) : 0;
  folded_block_open(host, &matcher->block, prefilter->options, longest + stretched + 1);
  matcher->verifier = (ListVerifier){.k = k, .options = options, .block = &matcher->block};
  verifier_open(host, &matcher->verifier, matcher->list->distinct.count, longest);
}

// Puts the patterns in about the order of their rows at one position, to leave less to be sorted.
static void order_singles(Host *host, const PatternList *list, NumberList *patterns) {
  KeyedList keyed = {0};
  for (size_t i = 0; i < patterns->count; i++) {
    const Text text = listed_text(list, patterns->at[i]);
    uint64_t key = UINT8_MAX - smaller(larger(text.size, BUCKETED_LENGTHS), UINT8_MAX);
    for (size_t at = 0; at < sizeof key - 1; at++)
      key = key << 8 | (at < text.size ? text.bytes[at] : 0);
    keyed_append(host, &keyed, key, patterns->at[i]);
  }
  if (host_ok(host) && sort_keyed(host, keyed.at, keyed.count)) {
    for (size_t i = 0; i < keyed.count; i++)
      patterns->at[i] = (uint32_t)keyed.at[i].value;
  }
  host_free(keyed.at);
}

ListMatcher *list_matcher_new(Host *host, PatternList *list, ListPart part, uint64_t k,
                              Options options) {
  ListMatcher *matcher = host_zeroed(host, 1, sizeof *matcher);
  if (!matcher)
    return NULL;
  k = k < INT32_MAX ? k : INT32_MAX;
  options &= ~(Options)((k ? 0 : OPTIONS_EDITING) |
                        (reads_utf8(options) ? 0 : OPTION_NOACCENT | OPTION_NOVARIANT));
  list->holders++;
  matcher->list = list;
  matcher->options = options;
  NumberList patterns = {0};
  for (size_t i = 0; i < list->distinct.count && host_spend(host, 1); i++) {
    const uint32_t pattern = list->distinct.at[i];
    if (part == PART_ALL || (part == PART_BLOBS) == (listed_type(list, pattern) == LISTED_BLOB))
      numbers_append(host, &patterns, pattern);
  }
  if (host_ok(host))
    open_prefilter(host, matcher, &patterns, (size_t)k);
  if (patterns.count > 1 && host_ok(host))
    order_singles(host, list, &patterns);
  if (patterns.count && host_ok(host))
    matcher->singles = host_zeroed(host, patterns.count, sizeof(SingleMatcher));
  while (matcher->single_count < patterns.count && host_ok(host)) {
    SingleMatcher *single = &matcher->singles[matcher->single_count];
    single->listed = patterns.at[matcher->single_count++];
    pattern_compile(host, &single->pattern, listed_text(list, single->listed), k, options);
  }
  matcher->step = matcher->stride = matcher->longest_step =
      (size_t)4 * STEP_ROWS / (matcher->single_count + 16);
  host_free(patterns.at);
  if (host_ok(host))
    return matcher;
  list_matcher_free(matcher);
  return NULL;
}

void list_matcher_free(ListMatcher *matcher) {
  if (!matcher)
    return;
  for (size_t i = 0; i < matcher->single_count; i++) {
    matcher_free(&matcher->singles[i].matcher);
    pattern_free(&matcher->singles[i].pattern);
  }
  host_free(matcher->singles);
  list_prefilter_free(&matcher->prefilter);
  folded_block_free(&matcher->block);
  verifier_free(&matcher->verifier);
  host_free(matcher->passing.at);
  host_free(matcher->open.at);
  host_free(matcher->rows.at);
  host_free(matcher->scratch.data);
  pattern_list_release(matcher->list);
  host_free(matcher);
}

uint64_t list_matcher_size(const ListMatcher *matcher) {
  enum { EACH_SINGLE = 4 * sizeof(SingleMatcher) }; // with its tables and buffers
  return (uint64_t)matcher->prefilter.keys.capacity * (sizeof(HashKey) + 2 * sizeof(uint32_t)) +
         (uint64_t)matcher->single_count * EACH_SINGLE +
         matcher->verifier.kept_count * sizeof(FoldedPattern) +
         (uint64_t)(matcher->rows.capacity + matcher->open.capacity) * sizeof(ListMatch);
}

void list_matcher_start(ListMatcher *matcher, Host *host, Text text) {
  matcher->host = host;
  matcher->text = text;
  matcher->frontier = matcher->scanned = matcher->ready = 0;
  matcher->rows.count = matcher->open.count = 0;
  for (size_t i = 0; i < matcher->single_count && host_spend(host, 64); i++) {
    SingleMatcher *single = &matcher->singles[i];
    matcher_start_listing(&single->matcher, host, &single->pattern, text);
    single->given = 0;
    single->room = text.size <= matcher->longest_step ? BATCH_MAX : 1;
    single->count = matcher_next_batch(&single->matcher, single->batch, single->room);
  }
  if (matcher->prefilter.longest)
    folded_block_start(host, &matcher->block, text);
}

// Stray continuation bytes share the position before them. Following a long run of them to its end
// would take time and memory without bound, so rows in one are in the order of their bytes.
enum { STRAY_BYTES_MAX = 64 };

static ALWAYS_INLINE size_t position_start(Text text, bool is_utf8, size_t offset) {
  if (LIKELY(!is_continuation(text.bytes[offset])) || !is_utf8)
    return offset;
  const size_t limit = offset - smaller(offset, STRAY_BYTES_MAX);
  while (is_continuation(text.bytes[offset]) && offset > limit)
    offset--;
  return offset;
}

static ALWAYS_INLINE uint64_t position_end(Text text, bool is_utf8, uint64_t end) {
  if (LIKELY(end < text.size && !is_continuation(text.bytes[end])) || !is_utf8)
    return end;
  size_t offset = (size_t)(end <= text.size ? end : (end - 1) % text.size + 1);
  const size_t limit = smaller(offset + STRAY_BYTES_MAX, text.size);
  for (; offset < limit && is_continuation(text.bytes[offset]); offset++)
    end++;
  return end;
}

// The starts of the next step that pass the prefilter. Returns their end.
static size_t find_passing(ListMatcher *matcher) {
  for (;; matcher->step = matcher->step / 4 + 1) {
    const size_t most = matcher->step > 1 ? STEP_ROWS : SIZE_MAX;
    const size_t step = smaller(matcher->step, matcher->stride);
    const size_t to = smaller(matcher->scanned + step, matcher->block.starts);
    list_prefilter_scan(matcher->host, &matcher->prefilter, &matcher->block, matcher->scanned, to,
                        most, &matcher->passing);
    if (matcher->passing.count < STEP_ROWS / 4)
      matcher->step = smaller(2 * matcher->step, matcher->longest_step);
    if (matcher->passing.count <= most)
      return to;
  }
}

// Takes the prefilter a step on, and returns the frontier of its rows.
static size_t prefilter_step(ListMatcher *matcher) {
  Host *host = matcher->host;
  FoldedBlock *block = &matcher->block;
  if (matcher->scanned == block->starts && !block->is_last) {
    folded_block_advance(host, block);
    matcher->scanned = 0;
  }
  matcher->scanned = find_passing(matcher);
  const KeyedList *passing = &matcher->passing;
  if (matcher->prefilter.k && passing->count > 1) // several keys may have led to one start
    sort_keyed(host, passing->at, passing->count);
  ListMatches *matches = matcher->options & OPTIONS_BEST_FIRST ? &matcher->open : &matcher->rows;
  for (size_t i = 0; i < passing->count && host_spend(host, 8); i++) {
    const uint64_t key = passing->at[i].key;
    if (!i || key != passing->at[i - 1].key)
      verify_at(host, &matcher->verifier, matcher->list, (uint32_t)key, (size_t)(key >> 32),
                matches);
  }
  const bool ended = block->is_last && matcher->scanned == block->starts;
  if (matcher->open.count)
    list_matches_choose(host, &matcher->open, matcher->list, matcher->options,
                        block->passed + matcher->scanned, &matcher->rows, &matcher->scratch);
  size_t frontier = ended ? matcher->text.size : (size_t)folded_offset(block, matcher->scanned);
  for (size_t i = 0; i < matcher->open.count; i++)
    frontier = smaller(frontier, matcher->open.at[i].start);
  return frontier;
}

// Adds the rows that start before the frontier. Returns whether each is beyond the one before.
static bool take_single(ListMatcher *matcher, SingleMatcher *single, size_t frontier) {
  ListMatches *rows = &matcher->rows;
  const Text text = matcher->text;
  const bool is_utf8 = reads_utf8(matcher->options);
  uint64_t least = rows->count ? rows->at[rows->count - 1].from + 1 : 0;
  bool rises = true;
  while (single->given < single->count && single->batch[single->given].start < frontier) {
    const Match *match = single->batch + single->given;
    const Match *end = single->batch + single->count;
    ListMatch *row = LIST_EXTEND(matcher->host, rows, (size_t)(end - match));
    if (!row)
      break;
    for (; match < end && match->start < frontier; match++, row++) {
      const size_t from = position_start(text, is_utf8, match->start);
      *row = (ListMatch){from,           position_end(text, is_utf8, match->end),
                         match->end,     (uint32_t)match->start,
                         single->listed, (uint32_t)match->distance};
      rises &= from >= least;
      least = from + 1;
    }
    rows->count -= (size_t)(end - match);
    single->given = (size_t)(match - single->batch);
    if (single->given == single->room) {
      single->given = 0;
      single->room = smaller(4 * single->room, BATCH_MAX);
      single->count = matcher_next_batch(&single->matcher, single->batch, single->room);
    }
  }
  return rises;
}

// Without the prefilter, a step begins at the next match.
static size_t singles_frontier(const ListMatcher *matcher) {
  size_t first = matcher->text.size;
  for (size_t i = 0; i < matcher->single_count; i++) {
    const SingleMatcher *single = &matcher->singles[i];
    if (single->given < single->count)
      first = smaller(first, single->batch[single->given].start);
  }
  return smaller(first + matcher->stride, matcher->text.size);
}

static void take_step(ListMatcher *matcher) {
  ListMatches *rows = &matcher->rows;
  const Text text = matcher->text;
  const bool is_utf8 = reads_utf8(matcher->options);
  rows->count -= matcher->ready;
  if (rows->count)
    memmove(rows->at, rows->at + matcher->ready, rows->count * sizeof *rows->at);
  const size_t left_over = rows->count;
  const size_t frontier = matcher->frontier =
      matcher->prefilter.longest ? prefilter_step(matcher) : singles_frontier(matcher);
  const size_t verified = rows->count;
  for (size_t i = left_over; i < verified; i++) {
    rows->at[i].from = position_start(text, is_utf8, rows->at[i].start);
    rows->at[i].to = position_end(text, is_utf8, rows->at[i].end);
  }
  bool is_sorted = verified <= larger(left_over, 1);
  for (size_t i = 0; i < matcher->single_count; i++)
    is_sorted &= take_single(matcher, &matcher->singles[i], frontier);
  if (rows->count - verified > CACHED_ROWS && matcher->stride / 2 >= SHORTEST_STRIDE)
    matcher->stride /= 2;
  else if (rows->count - verified < CACHED_ROWS / 4 && frontier < text.size)
    matcher->stride = smaller(2 * matcher->stride, matcher->longest_step);
  if (!is_sorted)
    list_matches_sort(matcher->host, rows, matcher->list, AS_ROWS, &matcher->scratch);
  const size_t limit = frontier < text.size ? position_start(text, is_utf8, frontier) : frontier;
  matcher->ready = rows->count;
  while (matcher->ready && rows->at[matcher->ready - 1].from >= limit)
    matcher->ready--;
}

ListRows list_matcher_next(ListMatcher *matcher) {
  while (matcher->frontier < matcher->text.size && host_ok(matcher->host)) {
    take_step(matcher);
    if (matcher->ready)
      return (ListRows){matcher->rows.at, matcher->rows.at + matcher->ready};
  }
  return (ListRows){0};
}
