// The screen's scan. Which way a test goes cannot be predicted, so the later ones do not branch:
// each works through a list, and writes the next one.
#include "multimatch/screen.h"

// What the front says of four places. `state` carries on what it says of those before them.
static ALWAYS_INLINE uint64_t front_step(const uint32_t *front, uint64_t mask, const uint8_t *bytes,
                                         size_t stride, uint64_t state) {
  uint64_t refused = 0;
  UNROLL
  for (size_t i = 0; i < 4; i += stride)
    refused |= (uint64_t)front[front_index(load_word(bytes + i) & mask)] << 8 * i;
  return refused | state >> 32;
}

// Lists the places in [from, to), and up to seven more, that have a bucket to look into.
static ALWAYS_INLINE size_t pass_front(const Screen *screen, const uint8_t *bytes, size_t from,
                                       size_t to, size_t stride) {
  const uint32_t *front = screen->front;
  const uint64_t mask = screen->front_mask;
  ScreenTrial *trial = screen->trials;
  const uint8_t *ahead = bytes + FRONT_PLACES - 1;
  uint64_t state = front_step(front, mask, ahead + from - 4, stride, 0);
  for (size_t at = from; at < to; at += 8) {
    const uint64_t first = front_step(front, mask, ahead + at, stride, state);
    state = front_step(front, mask, ahead + at + 4, stride, first);
    for (uint64_t passing = ~((uint32_t)first | state << 32); passing; passing &= passing - 1) {
      const size_t place = at + lowest_bit(passing) / 8;
      const uint32_t hash = key_hash(load_word(bytes + place), lowest_bit(passing) % 8 + 1, 0);
      const uint32_t key = screen->buckets[hash >> screen->bucket_shift];
      *trial = (ScreenTrial){(uint32_t)place, hash, key};
      trial += key != 0;
    }
  }
  return (size_t)(trial - screen->trials);
}

// Lists the cuts in [from, to) that are of one kind.
static size_t find_cuts(const uint8_t *cuts, size_t from, size_t to, unsigned kind,
                        uint32_t *found) {
  size_t count = 0;
  for (; from < to; from += 64) {
    const size_t width = smaller(to - from, 64);
    uint64_t bits = 0;
    for (size_t i = 0; i < width; i += 8) // the product gathers one bit of each byte
      bits |= (load_word(cuts + from + i) >> lowest_bit(kind) & 0x0101010101010101U) *
                  0x0102040810204080U >>
              56 << i;
    for (bits &= low_bits(width); bits; bits &= bits - 1)
      found[count++] = (uint32_t)(from + lowest_bit(bits));
  }
  return count;
}

// Adds a trial for each anchored key that may stand at one of the cuts in [from, to).
static ScreenTrial *pass_anchors(const Screen *screen, const Passage *passage, size_t from,
                                 size_t to, unsigned anchor, ScreenTrial *trial) {
  const bool ends = anchor == KEY_ENDS_WORD;
  const uint32_t *buckets = screen->buckets;
  const unsigned bucket_shift = screen->bucket_shift;
  uint32_t cuts[SCREEN_CHUNK];
  const size_t count =
      find_cuts(passage->cuts, from, to, ends ? CUT_ENDS_WORD : CUT_BEGINS_WORD, cuts);
  for (unsigned lengths = ends ? screen->ending_lengths : screen->beginning_lengths; lengths;
       lengths &= lengths - 1) {
    const uint32_t length = lowest_bit(lengths);
    const uint32_t back = ends ? length : 0;
    size_t i = 0;
    while (i < count && cuts[i] < back)
      i++;
    for (; i < count; i++) {
      const uint32_t place = cuts[i] - back;
      const uint32_t hash = key_hash(load_word(passage->bytes + place), length, anchor);
      const uint32_t key = buckets[hash >> bucket_shift];
      *trial = (ScreenTrial){place, hash, key};
      trial += key != 0;
    }
  }
  return trial;
}

// The bits from the lowest set one up.
static ALWAYS_INLINE uint64_t from_lowest(uint64_t bits) {
  return bits | (0 - bits);
}

// Whether one edit at the first byte that differs makes the rest agree.
static ALWAYS_INLINE bool one_edit_mends(uint64_t pattern, uint64_t text, uint64_t compared,
                                         bool swaps) {
  const uint64_t differing = (pattern ^ text) & compared;
  const unsigned first = lowest_bit(differing | (uint64_t)1 << 63) & 56;
  // What still differs after each kind of edit.
  const uint64_t replaced = differing >> 8 >> first;
  const uint64_t inserted = ((pattern ^ text >> 8) & compared) >> first;
  const uint64_t deleted = ((pattern >> 8 ^ text) & compared >> 8) >> first;
  const uint64_t swapped = swaps ? replaced >> 8 | ((inserted | deleted) & 0xFF) : 1;
  return !replaced | !inserted | !deleted | !swapped;
}

// Walks away from the key as far as any alignment agrees, steps over an error, and so on. Each edit
// allows two more alignments. If k steps do not get through the neighbours, nothing does.
static ALWAYS_INLINE bool neighbours_agree(const ScreenKey *key, const uint8_t *place, size_t k,
                                           Options options) {
  const uint64_t forward = load_word(place + key->length);
  const uint64_t looks_back = 0 - (uint64_t)(key->flags & KEY_LOOKS_BACK);
  const uint64_t text = forward ^ ((forward ^ load_backward(place)) & looks_back);
  const uint64_t pattern = key->neighbours;
  uint64_t rest = ((uint64_t)1 << key->neighbour_bits) - 1;
  if (k == 1 && (options & OPTIONS_EDITING))
    return one_edit_mends(pattern, text, rest, (options & OPTION_TYPOS) != 0);
  uint64_t stuck = from_lowest((pattern ^ text) & rest);
  for (size_t errors = 1; errors <= k; errors++) {
    rest &= stuck << (options & OPTION_TYPOS ? 16 : 8);
    stuck = from_lowest((pattern ^ text) & rest);
    for (size_t shift = 8; (options & OPTIONS_EDITING) && shift <= 8 * errors; shift += 8)
      stuck &= from_lowest((pattern ^ text << shift) & rest) &
               from_lowest((pattern ^ text >> shift) & rest);
  }
  return !stuck;
}

// Tries one key of each bucket. Those that pass go to `passed`, and the buckets that have more keys
// stay. Returns the end of the first list.
static ALWAYS_INLINE ScreenTrial *try_keys(const Screen *screen, const uint8_t *bytes,
                                           size_t *count, ScreenTrial *passed, size_t k,
                                           Options options) {
  ScreenTrial *kept = screen->trials;
  for (const ScreenTrial *at = kept, *end = at + *count; at < end; at++) {
    const ScreenTrial trial = *at;
    const ScreenKey *key = &screen->keys.at[trial.key];
    const uint32_t next = key->next;
    if ((key->hash == trial.hash) & neighbours_agree(key, bytes + trial.at, k, options))
      *passed++ = trial;
    *kept = (ScreenTrial){trial.at, trial.hash, next};
    kept += next != 0;
  }
  *count = (size_t)(kept - screen->trials);
  return passed;
}

static ScreenTrial *try_next_keys(const Screen *screen, const uint8_t *bytes, size_t *count,
                                  ScreenTrial *passed) {
  const size_t k = smaller(screen->k, KEY_LENGTH_MAX - 1);
  const Options editing = screen->options & OPTIONS_EDITING;
  if (k == 1 && (editing & OPTION_TYPOS))
    return try_keys(screen, bytes, count, passed, 1, OPTION_TYPOS);
  if (k == 1 && !editing)
    return try_keys(screen, bytes, count, passed, 1, 0);
  if (editing)
    return try_keys(screen, bytes, count, passed, k, editing);
  return try_keys(screen, bytes, count, passed, k, 0);
}

// Where a scan puts what passes.
typedef struct {
  Host *host;
  const Screen *screen;
  const Passage *passage;
  size_t from;
  size_t to;
  size_t most;
  KeyedList *passing;
} ScreenScan;

// Those of the starts [from, to) that were asked for.
static ALWAYS_INLINE void pass_starts(const ScreenScan *scan, size_t from, size_t to,
                                      uint32_t pattern) {
  const bool words = (scan->passage->options & OPTION_WORDS) != 0;
  for (size_t start = larger(from, scan->from); start < smaller(to, scan->to); start++) {
    if (!words || !passage_splits_word(scan->passage, start))
      keyed_append(scan->host, scan->passing, (uint64_t)start << 32 | pattern, 0);
  }
}

static void pass_key(const ScreenScan *scan, const ScreenKey *key, size_t at, size_t k) {
  const size_t slip = key->flags & KEY_MAY_SLIP ? k : 0;
  if (at + slip >= key->offset)
    pass_starts(scan, at - smaller(at, key->offset + slip), at + slip - key->offset + 1,
                key->pattern);
}

// Works through the screen's list of trials.
static void run_trials(const ScreenScan *scan, size_t count) {
  const Screen *screen = scan->screen;
  while (count && scan->passing->count <= scan->most && host_spend(scan->host, count)) {
    ScreenTrial *passed = screen->trials + (size_t)SCREEN_CHUNK * KEY_LENGTH_MAX;
    const ScreenTrial *last = try_next_keys(screen, scan->passage->bytes, &count, passed);
    for (; passed < last; passed++)
      pass_key(scan, &screen->keys.at[passed->key], passed->at, screen->k);
  }
}

void screen_scan(Host *host, const Screen *screen, const Passage *passage, size_t from, size_t to,
                 size_t most, KeyedList *passing) {
  const ScreenScan scan = {host, screen, passage, from, to, most, passing};
  passing->count = 0;
  for (size_t i = 0;
       i < screen->keyless.count && passing->count <= most && host_spend(host, to - from); i++)
    pass_starts(&scan, from, to, screen->keyless.at[i]);
  const size_t end = smaller(to + screen->reach, passage->length);
  for (size_t at = from; at < end; at += SCREEN_CHUNK) {
    const size_t stop = smaller(at + SCREEN_CHUNK, end);
    const size_t count = !screen->front    ? 0
                         : screen->strides ? pass_front(screen, passage->bytes, at, stop, 2)
                                           : pass_front(screen, passage->bytes, at, stop, 1);
    if (count)
      run_trials(&scan, count);
    if (!(screen->beginning_lengths | screen->ending_lengths))
      continue;
    ScreenTrial *last = pass_anchors(screen, passage, at, stop, KEY_BEGINS_WORD, screen->trials);
    last = pass_anchors(screen, passage, at + 1, stop + 1, KEY_ENDS_WORD, last);
    run_trials(&scan, (size_t)(last - screen->trials));
  }
}
