// Builds the screen: counts what the patterns are made of, cuts their keys, and fills the tables.
#include "multimatch/screen.h"

enum { KEYED_LENGTH_MAX = UINT8_MAX }; // keys come from no more of a pattern than this

// The start of a pattern, as the screen sees it.
typedef struct {
  uint32_t pattern;
  size_t length;
  size_t whole_length;
  uint8_t padded[8 + KEYED_LENGTH_MAX + 8];
  bool vague[KEYED_LENGTH_MAX];   // a code for several bases, which no one byte stands for
  bool in_word[KEYED_LENGTH_MAX]; // under words: part of one, whatever stands beside it
} Outline;

typedef struct {
  Host *host;
  Screen *screen;
  const PatternList *list;
  Outline outline;
  uint64_t letters[256];
  double agreement;  // the chance that two letters of the patterns are the same
  double anchorable; // how many of the keys that could be anchored will stand at a place
  uint8_t *counts;   // by a hash of eight bytes: how often they stand in the patterns
  unsigned count_shift;
} KeyCutter;

static uint8_t *outline_bytes(Outline *outline) {
  return outline->padded + 8;
}

static void read_outline(KeyCutter *cutter, uint32_t pattern) {
  Outline *outline = &cutter->outline;
  Reader reader;
  reader_open(&reader, cutter->host, listed_text(cutter->list, pattern), cutter->screen->options);
  size_t length = 0;
  for (Symbol symbol = 0; reader_next(&reader, &symbol) && host_spend(cutter->host, 4); length++) {
    if (length >= KEYED_LENGTH_MAX)
      continue;
    outline_bytes(outline)[length] = screened_byte(symbol);
    outline->vague[length] = (allowed_bases(symbol) & (allowed_bases(symbol) - 1)) != 0;
    WordState state = OUTSIDE_WORD;
    if (cutter->screen->options & OPTION_WORDS)
      word_goes_on(&state, 0, symbol);
    outline->in_word[length] = state != OUTSIDE_WORD;
  }
  outline->pattern = pattern;
  outline->whole_length = length;
  outline->length = smaller(length, KEYED_LENGTH_MAX);
}

static uint8_t *count_of(KeyCutter *cutter, size_t at) {
  const uint64_t bytes = load_word(outline_bytes(&cutter->outline) + at);
  return &cutter->counts[key_hash(bytes, KEY_LENGTH_MAX, 0) >> cutter->count_shift];
}

// Of a table for so many things.
static unsigned hash_bits_for(uint64_t count) {
  unsigned bits = 8;
  while (bits < 31 && count >> bits)
    bits++;
  return bits;
}

static void count_letters(KeyCutter *cutter, const NumberList *patterns) {
  enum { COUNT_BITS_MAX = 22 };
  const size_t bits = smaller(hash_bits_for(cutter->list->records.count) + 1, COUNT_BITS_MAX);
  cutter->count_shift = 32 - (unsigned)bits;
  cutter->counts = host_zeroed(cutter->host, (uint64_t)1 << bits, 1);
  Outline *outline = &cutter->outline;
  double total = 1;
  for (size_t i = 0; i < patterns->count && host_ok(cutter->host); i++) {
    read_outline(cutter, patterns->at[i]);
    total += (double)outline->length;
    for (size_t at = 0; at < outline->length; at++)
      cutter->letters[outline_bytes(outline)[at]]++;
    for (size_t at = 0; at + KEY_LENGTH_MAX <= outline->length; at++) {
      uint8_t *count = count_of(cutter, at);
      *count = (uint8_t)(*count + (*count < UINT8_MAX));
    }
  }
  for (size_t byte = 0; byte < COUNT_OF(cutter->letters); byte++) {
    const double share = (double)cutter->letters[byte] / total;
    cutter->agreement += share * share;
  }
}

// How many symbols from one on, forward or backward, have a byte of their own.
static size_t clear_run(const Outline *outline, size_t at, size_t step, size_t most) {
  size_t run = 0;
  for (; run < most && at < outline->length && !outline->vague[at]; at += step)
    run++;
  return run;
}

// The longest key in a fragment and, as lists of paths or codes share much, the rarest.
static Range choose_key(KeyCutter *cutter, Range fragment) {
  Range best = {fragment.from, fragment.from};
  size_t best_score = 0;
  for (size_t at = fragment.from, run = 0; at < fragment.to; at++) {
    run = cutter->outline.vague[at] ? 0 : smaller(run + 1, KEY_LENGTH_MAX);
    const size_t score =
        run < KEY_LENGTH_MAX ? run : (size_t)2 * UINT8_MAX - *count_of(cutter, at + 1 - run);
    if (score > best_score) {
      best = (Range){at + 1 - run, at + 1};
      best_score = score;
    }
  }
  return best;
}

// An insertion beyond an end of the pattern counts against the fragment there. So if that is whole,
// the match ends where it does.
static unsigned anchor_of(const Outline *outline, Range key) {
  if (key.to - key.from > ANCHORED_LENGTH_MAX)
    return 0;
  if (key.from == 0 && outline->in_word[0])
    return KEY_BEGINS_WORD;
  return key.to == outline->whole_length && outline->in_word[key.to - 1] ? KEY_ENDS_WORD : 0;
}

// Returns the chance that the key stands at a place.
static double add_key(KeyCutter *cutter, Range fragment) {
  Screen *screen = cutter->screen;
  Outline *outline = &cutter->outline;
  const Range chosen = choose_key(cutter, fragment);
  ScreenKey *key = chosen.to > chosen.from ? LIST_EXTEND(cutter->host, &screen->keys, 1) : NULL;
  if (!key)
    return 1;
  const bool editing = (screen->options & OPTIONS_EDITING) != 0;
  const size_t most = 8 - (editing ? smaller(screen->k, 8) : 1); // edits shift some bytes out
  const size_t after = clear_run(outline, chosen.to, 1, most);
  const size_t before = clear_run(outline, chosen.from - 1, SIZE_MAX, most);
  const uint8_t *bytes = outline_bytes(outline);
  *key = (ScreenKey){.bytes = load_word(bytes + chosen.from),
                     .neighbours = before > after ? load_backward(bytes + chosen.from)
                                                  : load_word(bytes + chosen.to),
                     .pattern = outline->pattern,
                     .offset = (uint8_t)chosen.from,
                     .length = (uint8_t)(chosen.to - chosen.from),
                     .neighbour_bits = (uint8_t)(8 * larger(before, after)),
                     .flags = (uint8_t)(anchor_of(outline, chosen) |
                                        (before > after ? KEY_LOOKS_BACK : 0) |
                                        (editing && fragment.from ? KEY_MAY_SLIP : 0))};
  double chance = 1;
  for (size_t i = 0; i < key->length; i++)
    chance *= cutter->agreement;
  cutter->anchorable += key->flags & KEY_ANCHORS ? chance : 0;
  return chance;
}

static void swap_before(Outline *outline, size_t at) {
  uint8_t *bytes = outline_bytes(outline);
  const uint8_t byte = bytes[at];
  const bool vague = outline->vague[at];
  const bool in_word = outline->in_word[at];
  outline->in_word[at] = outline->in_word[at - 1];
  outline->in_word[at - 1] = in_word;
  bytes[at] = bytes[at - 1];
  outline->vague[at] = outline->vague[at - 1];
  bytes[at - 1] = byte;
  outline->vague[at - 1] = vague;
}

// Returns how many of the keys will stand at a place, on average. 1 or more if they will not do.
//
// A swap could spoil two fragments, so a symbol between them is left out. If it is the one error
// there is a better way: the pattern with that swap is one more fragment.
static double add_keys(KeyCutter *cutter) {
  Outline *outline = &cutter->outline;
  const size_t k = cutter->screen->k;
  const bool swaps = (cutter->screen->options & OPTION_TYPOS) != 0;
  const size_t gap = swaps && k > 1;
  const size_t length = outline->length + gap;
  if (k >= length / (1 + gap))
    return 1;
  double chance = 0;
  for (size_t i = 0; i <= k; i++)
    chance += add_key(cutter, (Range){i * length / (k + 1), (i + 1) * length / (k + 1) - gap});
  if (swaps && k == 1) {
    swap_before(outline, length / 2);
    chance += add_key(cutter, (Range){0, length});
  }
  return chance;
}

// Above so many keys at a place, a pattern's own matcher is quicker. With several edits the
// neighbours let much through, and each key means several starts.
static double most_chance(const Screen *screen) {
  if (!(screen->options & OPTIONS_EDITING))
    return 0.02;
  return screen->k == 1 ? 0.01 : 0.002;
}

static void cut_keys(KeyCutter *cutter, NumberList *patterns, size_t most_left) {
  Screen *screen = cutter->screen;
  const Outline *outline = &cutter->outline;
  size_t left = 0;
  for (size_t i = 0; i < patterns->count && host_ok(cutter->host); i++) {
    const size_t first_key = screen->keys.count;
    read_outline(cutter, patterns->at[i]);
    if (!outline->length)
      continue;
    const double chance = add_keys(cutter);
    // Only the matcher is linear however long the pattern is.
    if (left < most_left &&
        (chance > most_chance(screen) || outline->whole_length > KEYED_LENGTH_MAX)) {
      screen->keys.count = first_key;
      patterns->at[left++] = outline->pattern;
      continue;
    }
    screen->longest = larger(screen->longest, outline->whole_length);
    if (chance >= 1) {
      screen->keys.count = first_key;
      numbers_append(cutter->host, &screen->keyless, outline->pattern);
    }
  }
  patterns->count = left;
}

static void open_front(Screen *screen, uint64_t bytes, size_t length, size_t width) {
  const uint64_t unknown = screen->front_mask & ~low_bits(8 * length);
  for (size_t at = 0; at < FRONT_PLACES && (at == 0 || at + width <= length); at++) {
    const uint64_t known = bytes >> 8 * at & screen->front_mask & ~unknown;
    uint64_t following = 0;
    do {
      screen->front[front_index(known | following)] &=
          ~((uint32_t)1 << (8 * (FRONT_PLACES - 1 - at) + length - 1));
      following = (following - unknown) & unknown; // the next subset
    } while (following);
  }
}

// The front looks at so many bytes that even the shortest key has a few places to show. Below three
// it takes a few bits of each, and a key lets pass whatever bits may follow it.
static void fill_front(Host *host, Screen *screen) {
  enum { FEW_KEYS = 200, FEW_BITS = 0x071F1F };
  size_t shortest = SIZE_MAX;
  for (size_t i = 1; i < screen->keys.count; i++) {
    if (!(screen->keys.at[i].flags & KEY_ANCHORS))
      shortest = smaller(shortest, screen->keys.at[i].length);
  }
  if (shortest <= KEY_LENGTH_MAX)
    screen->front = host_resize(host, NULL, 1 << FRONT_BITS, sizeof *screen->front);
  if (!screen->front)
    return;
  const size_t width = larger(shortest, 5) - 2;
  screen->front_mask = shortest < 3 ? FEW_BITS : low_bits(8 * width);
  screen->strides = shortest > width && screen->keys.count <= FEW_KEYS;
  uint32_t closed = 0xFF;
  for (size_t at = 1; at < FRONT_PLACES; at++) // a key that ends too soon to show is let through
    closed = closed << 8 | (uint8_t)(~low_bits(at + width - 1) | low_bits(shortest - 1));
  for (size_t i = 0; i < 1 << FRONT_BITS; i++)
    screen->front[i] = closed;
  for (size_t i = 1; i < screen->keys.count && host_spend(host, 8); i++) {
    if (!(screen->keys.at[i].flags & KEY_ANCHORS))
      open_front(screen, screen->keys.at[i].bytes, screen->keys.at[i].length, width);
  }
}

// Visiting each word costs more than the front does when little gets through that.
static void settle_anchors(const KeyCutter *cutter) {
  const double least_anchorable = 0.05;
  Screen *screen = cutter->screen;
  for (size_t i = 1; i < screen->keys.count; i++) {
    ScreenKey *key = &screen->keys.at[i];
    if (cutter->anchorable < least_anchorable)
      key->flags &= (uint8_t)~KEY_ANCHORS;
    if (key->flags & KEY_BEGINS_WORD)
      screen->beginning_lengths |= (uint8_t)(1 << key->length);
    if (key->flags & KEY_ENDS_WORD)
      screen->ending_lengths |= (uint8_t)(1 << key->length);
  }
}

static void fill_tables(Host *host, Screen *screen) {
  enum { ROOMY_BITS = 15 }; // a small table can afford to be mostly empty
  const size_t tight = hash_bits_for(screen->keys.count);
  const size_t bits = larger(tight, smaller(tight + 3, ROOMY_BITS));
  screen->bucket_shift = 32 - (unsigned)bits;
  screen->buckets = host_zeroed(host, (uint64_t)1 << bits, sizeof *screen->buckets);
  screen->trials =
      host_resize(host, NULL, (uint64_t)2 * SCREEN_CHUNK * KEY_LENGTH_MAX, sizeof *screen->trials);
  if (host_ok(host))
    fill_front(host, screen);
  for (uint32_t i = 1; i < screen->keys.count && host_spend(host, 32); i++) {
    ScreenKey *key = &screen->keys.at[i];
    key->hash = key_hash(key->bytes, key->length, key->flags & KEY_ANCHORS);
    uint32_t *bucket = &screen->buckets[key->hash >> screen->bucket_shift];
    key->next = *bucket;
    *bucket = i;
    const size_t farthest = key->offset + (key->flags & KEY_MAY_SLIP ? screen->k : 0);
    screen->reach =
        larger(screen->reach, farthest + (key->flags & KEY_ENDS_WORD ? key->length : 0));
  }
}

void screen_build(Host *host, Screen *screen, const PatternList *list, NumberList *patterns,
                  size_t most_left) {
  KeyCutter cutter = {.host = host, .screen = screen, .list = list};
  // Room for all at once, as growing would take half as much again.
  const uint64_t each =
      (uint64_t)screen->k + 1 + (screen->k == 1 && (screen->options & OPTION_TYPOS));
  const uint64_t wanted = each * patterns->count;
  screen->keys.capacity = (size_t)(wanted < list->records.count ? wanted : list->records.count) + 2;
  screen->keys.at = host_resize(host, NULL, screen->keys.capacity, sizeof(ScreenKey));
  screen->keys.count = 1;
  count_letters(&cutter, patterns);
  cut_keys(&cutter, patterns, most_left);
  settle_anchors(&cutter);
  host_free(cutter.counts);
  if (screen->keys.count > 1 && host_ok(host))
    fill_tables(host, screen);
}

void screen_free(Screen *screen) {
  host_free(screen->keyless.at);
  host_free(screen->keys.at);
  host_free(screen->buckets);
  host_free(screen->front);
  host_free(screen->trials);
}
