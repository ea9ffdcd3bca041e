// Builds the prefilter: counts what the patterns are made of, cuts keys, and fills the tables.
#include "multimatch/list_prefilter.h"

enum { KEYED_LENGTH_MAX = UINT8_MAX }; // keys come from no more of a pattern than this

// The start of a pattern, as the prefilter sees it.
typedef struct {
  uint32_t pattern;
  size_t length;
  size_t whole_length;
  uint8_t padded[8 + KEYED_LENGTH_MAX + 8];
  bool ambiguous[KEYED_LENGTH_MAX]; // a code for several bases, which no one byte stands for
  bool in_word[KEYED_LENGTH_MAX];   // under words: part of one, whatever stands beside it
} PatternPrefix;

typedef struct {
  Host *host;
  ListPrefilter *prefilter;
  const PatternList *list;
  PatternPrefix prefix;
  uint64_t letters[256];
  double agreement;  // the chance that two letters of the patterns are the same
  double anchorable; // how many of the keys that could be anchored will stand at a position
  uint8_t *counts;   // by a hash of eight bytes: how often they stand in the patterns
  unsigned count_shift;
} KeyBuilder;

static uint8_t *prefix_bytes(PatternPrefix *prefix) {
  return prefix->padded + 8;
}

static void read_prefix(KeyBuilder *builder, uint32_t pattern) {
  PatternPrefix *prefix = &builder->prefix;
  Reader reader;
  reader_open(&reader, builder->host, listed_text(builder->list, pattern),
              builder->prefilter->options);
  size_t length = 0;
  for (Symbol symbol = 0; reader_next(&reader, &symbol) && host_spend(builder->host, 4); length++) {
    if (length >= KEYED_LENGTH_MAX)
      continue;
    prefix_bytes(prefix)[length] = byte_of_symbol(symbol);
    prefix->ambiguous[length] = (allowed_bases(symbol) & (allowed_bases(symbol) - 1)) != 0;
    WordState state = OUTSIDE_WORD;
    if (builder->prefilter->options & OPTION_WORDS)
      word_goes_on(&state, 0, symbol);
    prefix->in_word[length] = state != OUTSIDE_WORD;
  }
  prefix->pattern = pattern;
  prefix->whole_length = length;
  prefix->length = smaller(length, KEYED_LENGTH_MAX);
}

static uint8_t *count_of(KeyBuilder *builder, size_t at) {
  const uint64_t bytes = load_word(prefix_bytes(&builder->prefix) + at);
  return &builder->counts[key_hash(bytes, KEY_LENGTH_MAX, 0) >> builder->count_shift];
}

// Of a table for so many things.
static unsigned hash_bits_for(uint64_t count) {
  unsigned bits = 8;
  while (bits < 31 && count >> bits)
    bits++;
  return bits;
}

static void count_letters(KeyBuilder *builder, const NumberList *patterns) {
  enum { COUNT_BITS_MAX = 22 };
  const size_t bits = smaller(hash_bits_for(builder->list->records.count) + 1, COUNT_BITS_MAX);
  builder->count_shift = 32 - (unsigned)bits;
  builder->counts = host_zeroed(builder->host, (uint64_t)1 << bits, 1);
  PatternPrefix *prefix = &builder->prefix;
  double total = 1;
  for (size_t i = 0; i < patterns->count && host_ok(builder->host); i++) {
    read_prefix(builder, patterns->at[i]);
    total += (double)prefix->length;
    for (size_t at = 0; at < prefix->length; at++)
      builder->letters[prefix_bytes(prefix)[at]]++;
    for (size_t at = 0; at + KEY_LENGTH_MAX <= prefix->length; at++) {
      uint8_t *count = count_of(builder, at);
      *count = (uint8_t)(*count + (*count < UINT8_MAX));
    }
  }
  for (size_t byte = 0; byte < COUNT_OF(builder->letters); byte++) {
    const double share = (double)builder->letters[byte] / total;
    builder->agreement += share * share;
  }
}

// How many symbols from one on, forward or backward, have a byte of their own.
static size_t clear_run(const PatternPrefix *prefix, size_t at, size_t step, size_t most) {
  size_t run = 0;
  for (; run < most && at < prefix->length && !prefix->ambiguous[at]; at += step)
    run++;
  return run;
}

// The longest key in a fragment and, as lists of paths or codes share much, the rarest.
static Range choose_key(KeyBuilder *builder, Range fragment) {
  Range best = {fragment.from, fragment.from};
  size_t best_score = 0;
  for (size_t at = fragment.from, run = 0; at < fragment.to; at++) {
    run = builder->prefix.ambiguous[at] ? 0 : smaller(run + 1, KEY_LENGTH_MAX);
    const size_t score =
        run < KEY_LENGTH_MAX ? run : (size_t)2 * UINT8_MAX - *count_of(builder, at + 1 - run);
    if (score > best_score) {
      best = (Range){at + 1 - run, at + 1};
      best_score = score;
    }
  }
  return best;
}

// An insertion beyond an end of the pattern counts against the fragment there. So if that is whole,
// the match ends where it does.
static unsigned anchor_of(const PatternPrefix *prefix, Range key) {
  if (key.to - key.from > ANCHORED_LENGTH_MAX)
    return 0;
  if (key.from == 0 && prefix->in_word[0])
    return KEY_BEGINS_WORD;
  return key.to == prefix->whole_length && prefix->in_word[key.to - 1] ? KEY_ENDS_WORD : 0;
}

// Returns the chance that the key stands at a position.
static double add_key(KeyBuilder *builder, Range fragment) {
  ListPrefilter *prefilter = builder->prefilter;
  PatternPrefix *prefix = &builder->prefix;
  const Range chosen = choose_key(builder, fragment);
  HashKey *key = chosen.to > chosen.from ? LIST_EXTEND(builder->host, &prefilter->keys, 1) : NULL;
  if (!key)
    return 1;
  const bool editing = (prefilter->options & OPTIONS_EDITING) != 0;
  const size_t most = 8 - (editing ? smaller(prefilter->k, 8) : 1); // edits shift some bytes out
  const size_t after = clear_run(prefix, chosen.to, 1, most);
  const size_t before = clear_run(prefix, chosen.from - 1, SIZE_MAX, most);
  const uint8_t *bytes = prefix_bytes(prefix);
  *key = (HashKey){.bytes = load_word(bytes + chosen.from),
                   .neighbours = before > after ? load_backward(bytes + chosen.from)
                                                : load_word(bytes + chosen.to),
                   .pattern = prefix->pattern,
                   .offset = (uint8_t)chosen.from,
                   .length = (uint8_t)(chosen.to - chosen.from),
                   .neighbour_bits = (uint8_t)(8 * larger(before, after)),
                   .flags =
                       (uint8_t)(anchor_of(prefix, chosen) | (before > after ? KEY_LOOKS_BACK : 0) |
                                 (editing && fragment.from ? KEY_MAY_SHIFT : 0))};
  double chance = 1;
  for (size_t i = 0; i < key->length; i++)
    chance *= builder->agreement;
  builder->anchorable += key->flags & KEY_ANCHORS ? chance : 0;
  return chance;
}

static void swap_before(PatternPrefix *prefix, size_t at) {
  uint8_t *bytes = prefix_bytes(prefix);
  const uint8_t byte = bytes[at];
  const bool ambiguous = prefix->ambiguous[at];
  const bool in_word = prefix->in_word[at];
  prefix->in_word[at] = prefix->in_word[at - 1];
  prefix->in_word[at - 1] = in_word;
  bytes[at] = bytes[at - 1];
  prefix->ambiguous[at] = prefix->ambiguous[at - 1];
  bytes[at - 1] = byte;
  prefix->ambiguous[at - 1] = ambiguous;
}

// Returns how many of the keys will stand at a position, on average. 1 or more if they will not do.
//
// A swap could spoil two fragments, so a symbol between them is left out. If it is the one error
// there is a better way: the pattern with that swap is one more fragment.
static double add_keys(KeyBuilder *builder) {
  PatternPrefix *prefix = &builder->prefix;
  const size_t k = builder->prefilter->k;
  const bool swaps = (builder->prefilter->options & OPTION_TYPOS) != 0;
  const size_t gap = swaps && k > 1;
  const size_t length = prefix->length + gap;
  if (k >= length / (1 + gap))
    return 1;
  double chance = 0;
  for (size_t i = 0; i <= k; i++)
    chance += add_key(builder, (Range){i * length / (k + 1), (i + 1) * length / (k + 1) - gap});
  if (swaps && k == 1) {
    swap_before(prefix, length / 2);
    chance += add_key(builder, (Range){0, length});
  }
  return chance;
}

// Above so many keys at a position, a pattern's own matcher is quicker. With several edits the
// neighbours let much through, and each key means several starts.
static double most_chance(const ListPrefilter *prefilter) {
  if (!(prefilter->options & OPTIONS_EDITING))
    return 0.02;
  return prefilter->k == 1 ? 0.01 : 0.002;
}

// Whether the prefilter saves time on the patterns that it would take, whose keys stand at a
// position `chance` times on average.
static bool prefilter_pays(size_t taken, double chance, size_t pass_cost) {
  const double lookup_cost = 100; // at every position, in matchers
  return (double)taken > (double)pass_cost + lookup_cost * (chance < 1 ? chance : 1);
}

static void build_keys(KeyBuilder *builder, NumberList *patterns, size_t most_left,
                       size_t pass_cost) {
  ListPrefilter *prefilter = builder->prefilter;
  const PatternPrefix *prefix = &builder->prefix;
  size_t left = 0; // those go to the front, and the others stay in the list behind them
  double total_chance = 0;
  for (size_t i = 0; i < patterns->count && host_ok(builder->host); i++) {
    const size_t first_key = prefilter->keys.count;
    read_prefix(builder, patterns->at[i]);
    if (!prefix->length)
      continue;
    const double chance = add_keys(builder);
    // Only the matcher is linear however long the pattern is.
    if (left < most_left &&
        (chance > most_chance(prefilter) || prefix->whole_length > KEYED_LENGTH_MAX)) {
      prefilter->keys.count = first_key;
      patterns->at[i] = patterns->at[left];
      patterns->at[left++] = prefix->pattern;
      continue;
    }
    total_chance += chance;
    prefilter->longest = larger(prefilter->longest, prefix->whole_length);
    if (chance >= 1) {
      prefilter->keys.count = first_key;
      numbers_append(builder->host, &prefilter->keyless, prefix->pattern);
    }
  }
  if (patterns->count > most_left ||
      prefilter_pays(patterns->count - left, total_chance, pass_cost)) {
    patterns->count = left;
  } else {
    prefilter->keys.count = 1;
    prefilter->longest = 0;
  }
}

static void add_to_shift_or(ListPrefilter *prefilter, uint64_t bytes, size_t length, size_t width) {
  const uint64_t unknown = prefilter->shift_or_mask & ~low_bits(8 * length);
  for (size_t at = 0; at < SHIFT_OR_DEPTH && (at == 0 || at + width <= length); at++) {
    const uint64_t known = bytes >> 8 * at & prefilter->shift_or_mask & ~unknown;
    uint64_t following = 0;
    do {
      prefilter->shift_or[shift_or_index(known | following)] &=
          ~((uint32_t)1 << (8 * (SHIFT_OR_DEPTH - 1 - at) + length - 1));
      following = (following - unknown) & unknown; // the next subset
    } while (following);
  }
}

// The shift-or table looks at so many bytes that even the shortest key has a few positions to show.
// Below three it takes a few bits of each, and a key lets pass whatever bits may follow it.
static void fill_shift_or(Host *host, ListPrefilter *prefilter) {
  enum { FEW_KEYS = 200, FEW_BITS = 0x071F1F };
  size_t shortest = SIZE_MAX;
  for (size_t i = 1; i < prefilter->keys.count; i++) {
    if (!(prefilter->keys.at[i].flags & KEY_ANCHORS))
      shortest = smaller(shortest, prefilter->keys.at[i].length);
  }
  if (shortest <= KEY_LENGTH_MAX)
    prefilter->shift_or = host_resize(host, NULL, 1 << SHIFT_OR_BITS, sizeof *prefilter->shift_or);
  if (!prefilter->shift_or)
    return;
  const size_t width = larger(shortest, 5) - 2;
  prefilter->shift_or_mask = shortest < 3 ? FEW_BITS : low_bits(8 * width);
  prefilter->strides = shortest > width && prefilter->keys.count <= FEW_KEYS;
  uint32_t closed = 0xFF;
  for (size_t at = 1; at < SHIFT_OR_DEPTH; at++) // a key that ends too soon to show is let through
    closed = closed << 8 | (uint8_t)(~low_bits(at + width - 1) | low_bits(shortest - 1));
  for (size_t i = 0; i < 1 << SHIFT_OR_BITS; i++)
    prefilter->shift_or[i] = closed;
  for (size_t i = 1; i < prefilter->keys.count && host_spend(host, 8); i++) {
    if (!(prefilter->keys.at[i].flags & KEY_ANCHORS))
      add_to_shift_or(prefilter, prefilter->keys.at[i].bytes, prefilter->keys.at[i].length, width);
  }
}

// Visiting each word costs more than the shift-or table does when little gets through that.
static void settle_anchors(const KeyBuilder *builder) {
  const double least_anchorable = 0.05;
  ListPrefilter *prefilter = builder->prefilter;
  for (size_t i = 1; i < prefilter->keys.count; i++) {
    HashKey *key = &prefilter->keys.at[i];
    if (builder->anchorable < least_anchorable)
      key->flags &= (uint8_t)~KEY_ANCHORS;
    if (key->flags & KEY_BEGINS_WORD)
      prefilter->beginning_lengths |= (uint8_t)(1 << key->length);
    if (key->flags & KEY_ENDS_WORD)
      prefilter->ending_lengths |= (uint8_t)(1 << key->length);
  }
}

static void fill_tables(Host *host, ListPrefilter *prefilter) {
  enum { ROOMY_BITS = 15 }; // a small table can afford to be mostly empty
  const size_t tight = hash_bits_for(prefilter->keys.count);
  const size_t bits = larger(tight, smaller(tight + 3, ROOMY_BITS));
  prefilter->bucket_shift = 32 - (unsigned)bits;
  prefilter->buckets = host_zeroed(host, (uint64_t)1 << bits, sizeof *prefilter->buckets);
  prefilter->lookups = host_resize(host, NULL, (uint64_t)2 * LOOKUP_BATCH * KEY_LENGTH_MAX,
                                   sizeof *prefilter->lookups);
  if (host_ok(host))
    fill_shift_or(host, prefilter);
  for (uint32_t i = 1; i < prefilter->keys.count && host_spend(host, 32); i++) {
    HashKey *key = &prefilter->keys.at[i];
    key->hash = key_hash(key->bytes, key->length, key->flags & KEY_ANCHORS);
    uint32_t *bucket = &prefilter->buckets[key->hash >> prefilter->bucket_shift];
    key->next = *bucket;
    *bucket = i;
    const size_t farthest = key->offset + (key->flags & KEY_MAY_SHIFT ? prefilter->k : 0);
    prefilter->reach =
        larger(prefilter->reach, farthest + (key->flags & KEY_ENDS_WORD ? key->length : 0));
  }
}

void list_prefilter_build(Host *host, ListPrefilter *prefilter, const PatternList *list,
                          NumberList *patterns, size_t most_left, size_t pass_cost) {
  KeyBuilder builder = {.host = host, .prefilter = prefilter, .list = list};
  // Room for all at once, as growing would take half as much again.
  const uint64_t each =
      (uint64_t)prefilter->k + 1 + (prefilter->k == 1 && (prefilter->options & OPTION_TYPOS));
  const uint64_t wanted = each * patterns->count;
  prefilter->keys.capacity =
      (size_t)(wanted < list->records.count ? wanted : list->records.count) + 2;
  prefilter->keys.at = host_resize(host, NULL, prefilter->keys.capacity, sizeof(HashKey));
  prefilter->keys.count = 1;
  count_letters(&builder, patterns);
  build_keys(&builder, patterns, most_left, pass_cost);
  settle_anchors(&builder);
  host_free(builder.counts);
  if (prefilter->keys.count > 1 && host_ok(host))
    fill_tables(host, prefilter);
}

void list_prefilter_free(ListPrefilter *prefilter) {
  host_free(prefilter->keyless.at);
  host_free(prefilter->keys.at);
  host_free(prefilter->buckets);
  host_free(prefilter->shift_or);
  host_free(prefilter->lookups);
}
