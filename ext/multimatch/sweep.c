// A step ends at a frontier in the text. All rows before that are known, and can be given out.
#include "multimatch/sweep.h"

#include "multimatch/measure.h"
#include "multimatch/screen.h"

enum {
  SOLOISTS_MAX = 2048,
  STEP_ROWS = 1 << 15, // a step is shortened if it may bring more than about so many
};

typedef struct {
  uint32_t listed;
  bool has_next;
  Match next;
  Pattern pattern;
  Matcher matcher;
} Soloist;

struct Sweep {
  PatternList *list;
  Options options;
  Soloist *soloists;
  size_t soloist_count;
  size_t longest_step;
  Screen screen;
  Passage passage;
  Measurer measurer;

  Host *host;
  Text text;
  size_t frontier;
  size_t screened; // the starts of the passage that are done with
  size_t step;
  KeyedList passing;
  SpotList open; // matches that the best-first rule has yet to judge
  SpotList rows;
  size_t given;
  size_t ready;
  Buffer scratch;
};

// Whether the patterns' own matchers beat the screen. They fold with vectors, and beyond ASCII it
// does not. The patterns are all that we know of the script of the texts to come.
static bool are_few(const Sweep *sweep, const NumberList *patterns, size_t k) {
  enum { FEW_IN_ASCII = 12, FEW_BEYOND = 24 };
  if (sweep->options & OPTION_NOOVERLAP)
    return patterns->count <= 1;
  if (!k && !(sweep->options & (OPTIONS_FOLDING | OPTION_WORDS | OPTION_CYCLIC | OPTION_IUPAC)))
    return patterns->count <= 2;
  size_t beyond = 0;
  for (size_t i = 0; i < smaller(patterns->count, FEW_BEYOND); i++) {
    const Text text = listed_text(sweep->list, patterns->at[i]);
    beyond += text.size && text.bytes[0] >= 0x80;
  }
  return patterns->count <= (2 * beyond > patterns->count ? FEW_BEYOND : FEW_IN_ASCII);
}

// Leaves the patterns that the screen has not taken.
static void open_screen(Host *host, Sweep *sweep, NumberList *patterns, size_t k) {
  const Options options = sweep->options;
  // What is exact and unfolded is compared in bytes, and then must not cut a character.
  const bool in_bytes = !k && !(options & ~(Options)(OPTION_NOOVERLAP | OPTION_HTML));
  Screen *screen = &sweep->screen;
  screen->k = k;
  screen->options = options | (in_bytes ? OPTION_BYTES : 0);
  screen_build(host, screen, sweep->list, patterns, options & OPTION_NOOVERLAP ? 0 : SOLOISTS_MAX);
  const size_t longest = screen->longest;
  if (!longest || !host_ok(host))
    return;
  const size_t stretched = options & OPTIONS_EDITING ? smaller(k, longest) : 0;
  passage_open(host, &sweep->passage, screen->options, longest + stretched + 1);
  sweep->measurer = (Measurer){.k = k, .options = options, .passage = &sweep->passage};
  measurer_open(host, &sweep->measurer, sweep->list->distinct.count, longest);
}

Sweep *sweep_new(Host *host, PatternList *list, SweepPart part, uint64_t k, Options options) {
  Sweep *sweep = host_zeroed(host, 1, sizeof *sweep);
  if (!sweep)
    return NULL;
  k = k < INT32_MAX ? k : INT32_MAX;
  options &= ~(Options)((k ? 0 : OPTIONS_EDITING) |
                        (reads_utf8(options) ? 0 : OPTION_NOACCENT | OPTION_NOVARIANT));
  list->holders++;
  sweep->list = list;
  sweep->options = options;
  NumberList patterns = {0};
  for (size_t i = 0; i < list->distinct.count && host_spend(host, 1); i++) {
    const uint32_t pattern = list->distinct.at[i];
    if (part == SWEEP_ALL || (part == SWEEP_BLOBS) == (listed_type(list, pattern) == LISTED_BLOB))
      numbers_append(host, &patterns, pattern);
  }
  if (host_ok(host) && !are_few(sweep, &patterns, (size_t)k))
    open_screen(host, sweep, &patterns, (size_t)k);
  if (patterns.count && host_ok(host))
    sweep->soloists = host_zeroed(host, patterns.count, sizeof(Soloist));
  while (sweep->soloist_count < patterns.count && host_ok(host)) {
    Soloist *soloist = &sweep->soloists[sweep->soloist_count];
    soloist->listed = patterns.at[sweep->soloist_count++];
    pattern_compile(host, &soloist->pattern, listed_text(list, soloist->listed), k, options);
  }
  sweep->step = sweep->longest_step = (size_t)4 * STEP_ROWS / (sweep->soloist_count + 16);
  host_free(patterns.at);
  if (host_ok(host))
    return sweep;
  sweep_free(sweep);
  return NULL;
}

void sweep_free(Sweep *sweep) {
  if (!sweep)
    return;
  for (size_t i = 0; i < sweep->soloist_count; i++) {
    matcher_free(&sweep->soloists[i].matcher);
    pattern_free(&sweep->soloists[i].pattern);
  }
  host_free(sweep->soloists);
  screen_free(&sweep->screen);
  passage_free(&sweep->passage);
  measurer_free(&sweep->measurer);
  host_free(sweep->passing.at);
  host_free(sweep->open.at);
  host_free(sweep->rows.at);
  host_free(sweep->scratch.data);
  pattern_list_release(sweep->list);
  host_free(sweep);
}

uint64_t sweep_size(const Sweep *sweep) {
  enum { EACH_SOLOIST = 4 * sizeof(Soloist) }; // with its tables and buffers
  return (uint64_t)sweep->screen.keys.capacity * (sizeof(ScreenKey) + 2 * sizeof(uint32_t)) +
         (uint64_t)sweep->soloist_count * EACH_SOLOIST +
         sweep->measurer.kept_count * sizeof(FoldedPattern) +
         (uint64_t)(sweep->rows.capacity + sweep->open.capacity) * sizeof(Spot);
}

void sweep_start(Sweep *sweep, Host *host, Text text) {
  sweep->host = host;
  sweep->text = text;
  sweep->frontier = sweep->screened = sweep->given = sweep->ready = 0;
  sweep->rows.count = sweep->open.count = 0;
  for (size_t i = 0; i < sweep->soloist_count && host_spend(host, 64); i++) {
    Soloist *soloist = &sweep->soloists[i];
    matcher_start_listing(&soloist->matcher, host, &soloist->pattern, text);
    soloist->has_next = matcher_next(&soloist->matcher, &soloist->next);
  }
  if (sweep->screen.longest)
    passage_start(host, &sweep->passage, text);
}

// Stray continuation bytes share the position before them. Following a long run of them to its end
// would take time and memory without bound, so rows in one are in the order of their bytes.
enum { STRAY_BYTES_MAX = 64 };

static ALWAYS_INLINE size_t position_start(const Sweep *sweep, size_t offset) {
  const size_t limit =
      reads_utf8(sweep->options) ? offset - smaller(offset, STRAY_BYTES_MAX) : offset;
  while (is_continuation(sweep->text.bytes[offset]) && offset > limit)
    offset--;
  return offset;
}

static ALWAYS_INLINE uint64_t position_end(const Sweep *sweep, uint64_t end) {
  const Text text = sweep->text;
  size_t offset = (size_t)(end <= text.size ? end : (end - 1) % text.size + 1);
  const size_t limit =
      reads_utf8(sweep->options) ? smaller(offset + STRAY_BYTES_MAX, text.size) : offset;
  for (; offset < limit && is_continuation(text.bytes[offset]); offset++)
    end++;
  return end;
}

// The starts of the next step that pass the screen. Returns their end.
static size_t find_passing(Sweep *sweep) {
  for (;; sweep->step = sweep->step / 4 + 1) {
    const size_t most = sweep->step > 1 ? STEP_ROWS : SIZE_MAX;
    const size_t to = smaller(sweep->screened + sweep->step, sweep->passage.starts);
    screen_scan(sweep->host, &sweep->screen, &sweep->passage, sweep->screened, to, most,
                &sweep->passing);
    if (sweep->passing.count < STEP_ROWS / 4)
      sweep->step = smaller(2 * sweep->step, sweep->longest_step);
    if (sweep->passing.count <= most)
      return to;
  }
}

// Takes the screen a step on, and returns the frontier of its rows.
static size_t screen_step(Sweep *sweep) {
  Host *host = sweep->host;
  Passage *passage = &sweep->passage;
  if (sweep->screened == passage->starts && !passage->is_last) {
    passage_advance(host, passage);
    sweep->screened = 0;
  }
  sweep->screened = find_passing(sweep);
  const KeyedList *passing = &sweep->passing;
  if (sweep->screen.k && passing->count > 1) // several keys may have led to one start
    sort_keyed(host, passing->at, passing->count);
  SpotList *matches = sweep->options & OPTIONS_BEST_FIRST ? &sweep->open : &sweep->rows;
  for (size_t i = 0; i < passing->count && host_spend(host, 8); i++) {
    const uint64_t key = passing->at[i].key;
    if (!i || key != passing->at[i - 1].key)
      measure_at(host, &sweep->measurer, sweep->list, (uint32_t)key, (size_t)(key >> 32), matches);
  }
  const bool ended = passage->is_last && sweep->screened == passage->starts;
  if (sweep->open.count)
    spots_choose(host, &sweep->open, sweep->list, sweep->options, passage->passed + sweep->screened,
                 &sweep->rows, &sweep->scratch);
  size_t frontier = ended ? sweep->text.size : (size_t)passage_offset(passage, sweep->screened);
  for (size_t i = 0; i < sweep->open.count; i++)
    frontier = smaller(frontier, sweep->open.at[i].start);
  return frontier;
}

static void take_step(Sweep *sweep) {
  Host *host = sweep->host;
  SpotList *rows = &sweep->rows;
  rows->count -= sweep->given;
  if (rows->count)
    memmove(rows->at, rows->at + sweep->given, rows->count * sizeof *rows->at);
  const size_t frontier = sweep->frontier =
      sweep->screen.longest ? screen_step(sweep)
                            : smaller(sweep->frontier + sweep->step, sweep->text.size);
  for (size_t i = 0; i < sweep->soloist_count; i++) {
    Soloist *soloist = &sweep->soloists[i];
    for (Match *next = &soloist->next; soloist->has_next && next->start < frontier && host_ok(host);
         soloist->has_next = matcher_next(&soloist->matcher, next))
      spots_append(host, rows,
                   (Spot){0, 0, next->end, (uint32_t)next->start, soloist->listed,
                          (uint32_t)next->distance});
  }
  for (size_t i = 0; i < rows->count; i++) {
    rows->at[i].from = position_start(sweep, rows->at[i].start);
    rows->at[i].to = position_end(sweep, rows->at[i].end);
  }
  if (rows->count > 1)
    spots_sort(host, rows, sweep->list, AS_ROWS, &sweep->scratch);
  const size_t limit = frontier < sweep->text.size ? position_start(sweep, frontier) : frontier;
  sweep->given = 0;
  sweep->ready = rows->count;
  while (sweep->ready && rows->at[sweep->ready - 1].from >= limit)
    sweep->ready--;
}

bool sweep_next(Sweep *sweep, SweptRow *row) {
  while (sweep->given == sweep->ready) {
    if (sweep->frontier == sweep->text.size || !host_ok(sweep->host))
      return false;
    take_step(sweep);
  }
  const Spot *next = &sweep->rows.at[sweep->given++];
  *row = (SweptRow){{next->start, next->end, next->distance}, (size_t)next->from, next->pattern};
  return true;
}
