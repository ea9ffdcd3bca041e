// The prefilter's scan. Which way a test goes cannot be predicted, so the later ones do not branch:
// each works through a list, and writes the next one.
#include "multimatch/list_prefilter.h"

// The verdict on four positions. `state` carries on what is known from those before them.
static ALWAYS_INLINE uint64_t shift_or_step(const uint32_t *shift_or, uint64_t mask,
                                            const uint8_t *bytes, size_t stride, uint64_t state) {
  uint64_t refused = 0;
  UNROLL
  for (size_t i = 0; i < 4; i += stride)
    refused |= (uint64_t)shift_or[shift_or_index(load_word(bytes + i) & mask)] << 8 * i;
  return refused | state >> 32;
}

// Lists the positions in [from, to), and up to seven more, that have a bucket to look into.
static ALWAYS_INLINE size_t pass_shift_or(const ListPrefilter *prefilter, const uint8_t *bytes,
                                          size_t from, size_t to, size_t stride) {
  const uint32_t *shift_or = prefilter->shift_or;
  const uint64_t mask = prefilter->shift_or_mask;
  KeyLookup *lookup = prefilter->lookups;
  const uint8_t *ahead = bytes + SHIFT_OR_DEPTH - 1;
  uint64_t state = shift_or_step(shift_or, mask, ahead + from - 4, stride, 0);
  for (size_t at = from; at < to; at += 8) {
    const uint64_t first = shift_or_step(shift_or, mask, ahead + at, stride, state);
    state = shift_or_step(shift_or, mask, ahead + at + 4, stride, first);
    for (uint64_t passing = ~((uint32_t)first | state << 32); passing; passing &= passing - 1) {
      const size_t position = at + lowest_bit(passing) / 8;
      const uint32_t hash = key_hash(load_word(bytes + position), lowest_bit(passing) % 8 + 1, 0);
      const uint32_t key = prefilter->buckets[hash >> prefilter->bucket_shift];
      *lookup = (KeyLookup){(uint32_t)position, hash, key};
      lookup += key != 0;
    }
  }
  return (size_t)(lookup - prefilter->lookups);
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

// Adds a lookup for each anchored key that may stand at one of the cuts in [from, to).
static KeyLookup *pass_anchors(const ListPrefilter *prefilter, const FoldedBlock *block,
                               size_t from, size_t to, unsigned anchor, KeyLookup *lookup) {
  const bool ends = anchor == KEY_ENDS_WORD;
  const uint32_t *buckets = prefilter->buckets;
  const unsigned bucket_shift = prefilter->bucket_shift;
  uint32_t cuts[LOOKUP_BATCH];
  const size_t count =
      find_cuts(block->cuts, from, to, ends ? CUT_ENDS_WORD : CUT_BEGINS_WORD, cuts);
  for (unsigned lengths = ends ? prefilter->ending_lengths : prefilter->beginning_lengths; lengths;
       lengths &= lengths - 1) {
    const uint32_t length = lowest_bit(lengths);
    const uint32_t back = ends ? length : 0;
    size_t i = 0;
    while (i < count && cuts[i] < back)
      i++;
    for (; i < count; i++) {
      const uint32_t position = cuts[i] - back;
      const uint32_t hash = key_hash(load_word(block->bytes + position), length, anchor);
      const uint32_t key = buckets[hash >> bucket_shift];
      *lookup = (KeyLookup){position, hash, key};
      lookup += key != 0;
    }
  }
  return lookup;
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
static ALWAYS_INLINE bool neighbours_agree(const HashKey *key, const uint8_t *position, size_t k,
                                           Options options) {
  const uint64_t forward = load_word(position + key->length);
  const uint64_t looks_back = 0 - (uint64_t)(key->flags & KEY_LOOKS_BACK);
  const uint64_t text = forward ^ ((forward ^ load_backward(position)) & looks_back);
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
static ALWAYS_INLINE KeyLookup *try_keys(const ListPrefilter *prefilter, const uint8_t *bytes,
                                         size_t *count, KeyLookup *passed, size_t k,
                                         Options options) {
  KeyLookup *kept = prefilter->lookups;
  for (const KeyLookup *at = kept, *end = at + *count; at < end; at++) {
    const KeyLookup lookup = *at;
    const HashKey *key = &prefilter->keys.at[lookup.key];
    const uint32_t next = key->next;
    if ((key->hash == lookup.hash) & neighbours_agree(key, bytes + lookup.at, k, options))
      *passed++ = lookup;
    *kept = (KeyLookup){lookup.at, lookup.hash, next};
    kept += next != 0;
  }
  *count = (size_t)(kept - prefilter->lookups);
  return passed;
}

static KeyLookup *try_next_keys(const ListPrefilter *prefilter, const uint8_t *bytes, size_t *count,
                                KeyLookup *passed) {
  const size_t k = smaller(prefilter->k, KEY_LENGTH_MAX - 1);
  const Options editing = prefilter->options & OPTIONS_EDITING;
  if (k == 1 && (editing & OPTION_TYPOS))
    return try_keys(prefilter, bytes, count, passed, 1, OPTION_TYPOS);
  if (k == 1 && !editing)
    return try_keys(prefilter, bytes, count, passed, 1, 0);
  if (editing)
    return try_keys(prefilter, bytes, count, passed, k, editing);
  return try_keys(prefilter, bytes, count, passed, k, 0);
}

// Where a scan puts what passes.
typedef struct {
  Host *host;
  const ListPrefilter *prefilter;
  const FoldedBlock *block;
  size_t from;
  size_t to;
  size_t most;
  KeyedList *passing;
} KeyScan;

// Those of the starts [from, to) that were asked for.
static ALWAYS_INLINE void pass_starts(const KeyScan *scan, size_t from, size_t to,
                                      uint32_t pattern) {
  const bool words = (scan->block->options & OPTION_WORDS) != 0;
  for (size_t start = larger(from, scan->from); start < smaller(to, scan->to); start++) {
    if (!words || !folded_splits_word(scan->block, start))
      keyed_append(scan->host, scan->passing, (uint64_t)start << 32 | pattern, 0);
  }
}

static void pass_key(const KeyScan *scan, const HashKey *key, size_t at, size_t k) {
  const size_t shift = key->flags & KEY_MAY_SHIFT ? k : 0;
  if (at + shift >= key->offset)
    pass_starts(scan, at - smaller(at, key->offset + shift), at + shift - key->offset + 1,
                key->pattern);
}

// Works through the prefilter's list of lookups.
static void run_lookups(const KeyScan *scan, size_t count) {
  const ListPrefilter *prefilter = scan->prefilter;
  while (count && scan->passing->count <= scan->most && host_spend(scan->host, count)) {
    KeyLookup *passed = prefilter->lookups + (size_t)LOOKUP_BATCH * KEY_LENGTH_MAX;
    const KeyLookup *last = try_next_keys(prefilter, scan->block->bytes, &count, passed);
    for (; passed < last; passed++)
      pass_key(scan, &prefilter->keys.at[passed->key], passed->at, prefilter->k);
  }
}

void list_prefilter_scan(Host *host, const ListPrefilter *prefilter, const FoldedBlock *block,
                         size_t from, size_t to, size_t most, KeyedList *passing) {
  const KeyScan scan = {host, prefilter, block, from, to, most, passing};
  passing->count = 0;
  for (size_t i = 0;
       i < prefilter->keyless.count && passing->count <= most && host_spend(host, to - from); i++)
    pass_starts(&scan, from, to, prefilter->keyless.at[i]);
  const size_t end = smaller(to + prefilter->reach, block->length);
  for (size_t at = from; at < end; at += LOOKUP_BATCH) {
    const size_t stop = smaller(at + LOOKUP_BATCH, end);
    const size_t count = !prefilter->shift_or ? 0
                         : prefilter->strides ? pass_shift_or(prefilter, block->bytes, at, stop, 2)
                                              : pass_shift_or(prefilter, block->bytes, at, stop, 1);
    if (count)
      run_lookups(&scan, count);
    if (!(prefilter->beginning_lengths | prefilter->ending_lengths))
      continue;
    KeyLookup *last = pass_anchors(prefilter, block, at, stop, KEY_BEGINS_WORD, prefilter->lookups);
    last = pass_anchors(prefilter, block, at + 1, stop + 1, KEY_ENDS_WORD, last);
    run_lookups(&scan, (size_t)(last - prefilter->lookups));
  }
}
