// A step ends at a frontier in the text. All rows before that are known, and can be given out.
#include "multimatch/list_matcher.h"

#include "multimatch/list_prefilter.h"
#include "multimatch/verifier.h"

enum {
  SINGLES_MAX = 2048,
  STEP_ROWS = 1 << 15, // a step is shortened if it may bring more than about so many
};

typedef struct {
  uint32_t listed;
  bool has_next;
  Match next;
  Pattern pattern;
  Matcher matcher;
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
  KeyedList passing;
  ListMatches open; // matches that the best-first rule has yet to judge
  ListMatches rows;
  size_t given;
  size_t ready;
  Buffer scratch;
};

// Whether the patterns' own matchers beat the prefilter. They fold with vectors, and beyond ASCII
// it does not. The patterns are all that we know of the script of the texts to come.
static bool are_few(const ListMatcher *matcher, const NumberList *patterns, size_t k) {
  enum { FEW_IN_ASCII = 12, FEW_BEYOND = 24 };
  if (matcher->options & OPTION_NOOVERLAP)
    return patterns->count <= 1;
  if (!k && !(matcher->options & (OPTIONS_FOLDING | OPTION_WORDS | OPTION_CYCLIC | OPTION_IUPAC)))
    return patterns->count <= 2;
  size_t beyond = 0;
  for (size_t i = 0; i < smaller(patterns->count, FEW_BEYOND); i++) {
    const Text text = listed_text(matcher->list, patterns->at[i]);
    beyond += text.size && text.bytes[0] >= 0x80;
  }
  return patterns->count <= (2 * beyond > patterns->count ? FEW_BEYOND : FEW_IN_ASCII);
}

// Leaves the patterns that the prefilter has not taken.
static void open_prefilter(Host *host, ListMatcher *matcher, NumberList *patterns, size_t k) {
  const Options options = matcher->options;
  // What is exact and unfolded is compared in bytes, and then must not cut a character.
  const bool in_bytes = !k && !(options & ~(Options)(OPTION_NOOVERLAP | OPTION_HTML));
  ListPrefilter *prefilter = &matcher->prefilter;
  prefilter->k = k;
  prefilter->options = options | (in_bytes ? OPTION_BYTES : 0);
  list_prefilter_build(host, prefilter, matcher->list, patterns,
                       options & OPTION_NOOVERLAP ? 0 : SINGLES_MAX);
  const size_t longest = prefilter->longest;
  if (!longest || !host_ok(host))
    return;
  const size_t stretched = options & OPTIONS_EDITING ? smaller(k, longest) : 0;
  folded_block_open(host, &matcher->block, prefilter->options, longest + stretched + 1);
  matcher->verifier = (ListVerifier){.k = k, .options = options, .block = &matcher->block};
  verifier_open(host, &matcher->verifier, matcher->list->distinct.count, longest);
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
  if (host_ok(host) && !are_few(matcher, &patterns, (size_t)k))
    open_prefilter(host, matcher, &patterns, (size_t)k);
  if (patterns.count && host_ok(host))
    matcher->singles = host_zeroed(host, patterns.count, sizeof(SingleMatcher));
  while (matcher->single_count < patterns.count && host_ok(host)) {
    SingleMatcher *single = &matcher->singles[matcher->single_count];
    single->listed = patterns.at[matcher->single_count++];
    pattern_compile(host, &single->pattern, listed_text(list, single->listed), k, options);
  }
  matcher->step = matcher->longest_step = (size_t)4 * STEP_ROWS / (matcher->single_count + 16);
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
  matcher->frontier = matcher->scanned = matcher->given = matcher->ready = 0;
  matcher->rows.count = matcher->open.count = 0;
  for (size_t i = 0; i < matcher->single_count && host_spend(host, 64); i++) {
    SingleMatcher *single = &matcher->singles[i];
    matcher_start_listing(&single->matcher, host, &single->pattern, text);
    single->has_next = matcher_next(&single->matcher, &single->next);
  }
  if (matcher->prefilter.longest)
    folded_block_start(host, &matcher->block, text);
}

// Stray continuation bytes share the position before them. Following a long run of them to its end
// would take time and memory without bound, so rows in one are in the order of their bytes.
enum { STRAY_BYTES_MAX = 64 };

static ALWAYS_INLINE size_t position_start(const ListMatcher *matcher, size_t offset) {
  const size_t limit =
      reads_utf8(matcher->options) ? offset - smaller(offset, STRAY_BYTES_MAX) : offset;
  while (is_continuation(matcher->text.bytes[offset]) && offset > limit)
    offset--;
  return offset;
}

static ALWAYS_INLINE uint64_t position_end(const ListMatcher *matcher, uint64_t end) {
  const Text text = matcher->text;
  size_t offset = (size_t)(end <= text.size ? end : (end - 1) % text.size + 1);
  const size_t limit =
      reads_utf8(matcher->options) ? smaller(offset + STRAY_BYTES_MAX, text.size) : offset;
  for (; offset < limit && is_continuation(text.bytes[offset]); offset++)
    end++;
  return end;
}

// The starts of the next step that pass the prefilter. Returns their end.
static size_t find_passing(ListMatcher *matcher) {
  for (;; matcher->step = matcher->step / 4 + 1) {
    const size_t most = matcher->step > 1 ? STEP_ROWS : SIZE_MAX;
    const size_t to = smaller(matcher->scanned + matcher->step, matcher->block.starts);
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

static void take_step(ListMatcher *matcher) {
  Host *host = matcher->host;
  ListMatches *rows = &matcher->rows;
  rows->count -= matcher->given;
  if (rows->count)
    memmove(rows->at, rows->at + matcher->given, rows->count * sizeof *rows->at);
  const size_t frontier = matcher->frontier =
      matcher->prefilter.longest ? prefilter_step(matcher)
                                 : smaller(matcher->frontier + matcher->step, matcher->text.size);
  for (size_t i = 0; i < matcher->single_count; i++) {
    SingleMatcher *single = &matcher->singles[i];
    for (Match *next = &single->next; single->has_next && next->start < frontier && host_ok(host);
         single->has_next = matcher_next(&single->matcher, next))
      list_matches_append(host, rows,
                          (ListMatch){0, 0, next->end, (uint32_t)next->start, single->listed,
                                      (uint32_t)next->distance});
  }
  for (size_t i = 0; i < rows->count; i++) {
    rows->at[i].from = position_start(matcher, rows->at[i].start);
    rows->at[i].to = position_end(matcher, rows->at[i].end);
  }
  if (rows->count > 1)
    list_matches_sort(host, rows, matcher->list, AS_ROWS, &matcher->scratch);
  const size_t limit = frontier < matcher->text.size ? position_start(matcher, frontier) : frontier;
  matcher->given = 0;
  matcher->ready = rows->count;
  while (matcher->ready && rows->at[matcher->ready - 1].from >= limit)
    matcher->ready--;
}

bool list_matcher_next(ListMatcher *matcher, ListRow *row) {
  while (matcher->given == matcher->ready) {
    if (matcher->frontier == matcher->text.size || !host_ok(matcher->host))
      return false;
    take_step(matcher);
  }
  const ListMatch *next = &matcher->rows.at[matcher->given++];
  *row = (ListRow){{next->start, next->end, next->distance}, (size_t)next->from, next->pattern};
  return true;
}
