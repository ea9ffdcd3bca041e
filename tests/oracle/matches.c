// Lists every stretch with its distance, sorts them best first, and takes them in that order.
#include "oracle/oracle.h"
#include "oracle/unicode.h"

typedef struct {
  size_t start, length, distance;
} Candidate;

static size_t least(size_t a, size_t b) {
  return a < b ? a : b;
}

static void list_windows(const Case *search, Letters text, Letters pattern, size_t k, Bytes *list) {
  for (size_t start = 0; start < text.count; start++) {
    if (!search->cyclic && start + pattern.count > text.count)
      break;
    Candidate window = {start, pattern.count, 0};
    for (size_t i = 0; i < pattern.count && window.distance <= k; i++)
      window.distance +=
          !oracle_letters_match(search, text.at[(start + i) % text.count], pattern.at[i]);
    if (window.distance <= k)
      bytes_add(list, &window, sizeof window);
  }
}

// The textbook table, three rows at a time.
void oracle_edit_distances(const Letter *text, size_t length, Letters pattern, const Case *search,
                           size_t *distances) {
  const size_t width = pattern.count + 1;
  size_t *table = allocate(3 * width, sizeof *table);
  for (size_t i = 0; i <= length; i++) {
    size_t *row = table + i % 3 * width;
    const size_t *above = table + (i + 2) % 3 * width;
    const size_t *two_above = table + (i + 1) % 3 * width;
    for (size_t j = 0; j < width; j++) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      const size_t replaced =
          above[j - 1] + !oracle_letters_match(search, text[i - 1], pattern.at[j - 1]);
      row[j] = least(replaced, least(above[j], row[j - 1]) + 1);
      if (search->typos && i > 1 && j > 1 &&
          oracle_letters_match(search, text[i - 1], pattern.at[j - 2]) &&
          oracle_letters_match(search, text[i - 2], pattern.at[j - 1]))
        row[j] = least(row[j], two_above[j - 2] + 1);
    }
    distances[i] = row[pattern.count];
  }
  free(table);
}

size_t oracle_edits(const Case *search) {
  const Letters text = oracle_folded(search->text, search);
  const Letters pattern = oracle_folded(search->pattern, search);
  size_t *distances = allocate(text.count + 1, sizeof *distances);
  oracle_edit_distances(text.at, text.count, pattern, search, distances);
  const size_t distance = distances[text.count];
  free(distances);
  free(text.at);
  free(pattern.at);
  return distance;
}

static void list_stretches(const Case *search, Letters text, Letters pattern, size_t k,
                           Bytes *list) {
  const size_t longest = pattern.count + k;
  size_t *from_here = allocate(longest + 1, sizeof(size_t));
  size_t *from_next = allocate(longest + 1, sizeof(size_t));
  for (size_t start = text.count; start-- > 0;) {
    const size_t most = least(longest, text.count - start);
    memcpy(from_next, from_here, (longest + 1) * sizeof(size_t));
    oracle_edit_distances(text.at + start, most, pattern, search, from_here);
    for (size_t length = 1; length <= most; length++) {
      const Candidate stretch = {start, length, from_here[length]};
      const bool loose_start =
          oracle_is_separator(text.at[start]) && from_next[length - 1] <= stretch.distance;
      const bool loose_end = oracle_is_separator(text.at[start + length - 1]) &&
                             from_here[length - 1] <= stretch.distance;
      const bool discounted = stretch.distance > 0 && length > 1 && (loose_start || loose_end);
      if (stretch.distance <= k && !discounted)
        bytes_add(list, &stretch, sizeof stretch);
    }
  }
  free(from_here);
  free(from_next);
}

bool oracle_is_half_a_letter(Letter letter) {
  const uint64_t c = letter.code;
  return (c >= 0x300 && c <= 0x36F) || (c >= 0x1160 && c <= 0x11FF) || c == 0x3099 || c == 0x309A;
}

// Keeps the candidates that words and novariant allow, and returns their number.
static size_t keep_bounded(const Case *search, Letters text, Letters pattern, Candidate *list,
                           size_t count) {
  bool *inside = oracle_inside_words(text);
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    const size_t start = list[i].start;
    const size_t end = start + list[i].length;
    const bool halved = end < text.count && oracle_is_half_a_letter(text.at[end]);
    const bool whole_words =
        !inside[start] && !inside[end] &&
        (!oracle_is_separator(text.at[start]) || oracle_is_separator(pattern.at[0])) &&
        (!oracle_is_separator(text.at[end - 1]) ||
         oracle_is_separator(pattern.at[pattern.count - 1]));
    if (!(search->novariant && halved) && (!search->words || whole_words))
      list[kept++] = list[i];
  }
  free(inside);
  return kept;
}

static int order_of(size_t a, size_t b) {
  return (a > b) - (a < b);
}

static int by_start(const void *a, const void *b) {
  return order_of(((const Candidate *)a)->start, ((const Candidate *)b)->start);
}

static int best_first(const void *first, const void *second) {
  const Candidate *a = first;
  const Candidate *b = second;
  if (a->distance != b->distance)
    return order_of(a->distance, b->distance);
  return a->start != b->start ? by_start(a, b) : order_of(b->length, a->length);
}

// Keeps the candidates that become rows, and returns their number.
static size_t take_best_first(const Case *search, size_t letters, Candidate *list, size_t count) {
  uint8_t *taken = allocate(letters, 1);
  size_t kept = 0;
  qsort(list, count, sizeof *list, best_first);
  for (size_t i = 0; i < count; i++) {
    const bool always = list[i].distance == 0 && !search->nooverlap;
    if (always || !memchr(taken + list[i].start, 1, list[i].length)) {
      memset(taken + list[i].start, 1, list[i].length);
      list[kept++] = list[i];
    }
  }
  free(taken);
  qsort(list, kept, sizeof *list, by_start);
  return kept;
}

// The offset of a folded letter's character, going round the ring or stopping at the text's end.
static size_t offset_of(const Case *search, Letters text, size_t index) {
  if (!search->cyclic && index >= text.count)
    return search->text.size;
  return index / text.count * search->text.size + text.at[index % text.count].offset;
}

// The size of the character at an offset if it is a mark, or else 0.
static size_t mark_size(const Case *search, size_t offset) {
  offset %= search->text.size;
  const Bytes rest = {search->text.data + offset, least(search->text.size - offset, 4), 0};
  const Letters written = oracle_written(rest, search->blobs);
  const Letter first = written.at[0];
  free(written.at);
  return first.code < CODE_POINTS && unicode_is((uint32_t)first.code, "M") ? first.size : 0;
}

static Row row_of(const Case *search, Letters text, Candidate match) {
  // What lies before the next character that has a folded letter of its own was dropped.
  const size_t last = match.start + match.length - 1;
  size_t next = last + 1;
  while (offset_of(search, text, next) == offset_of(search, text, last))
    next++;
  Row row = {.distance = match.distance,
             .start = offset_of(search, text, match.start),
             .end = offset_of(search, text, last) + text.at[last % text.count].size};
  while (row.end < offset_of(search, text, next) && mark_size(search, row.end))
    row.end += mark_size(search, row.end);
  row.pos = oracle_position(search->text, search->blobs, row.start);
  row.len = oracle_position(search->text, search->blobs, row.end - 1) - row.pos + 1;
  return row;
}

Rows oracle_matches(const Case *search) {
  const Letters text = oracle_folded(search->text, search);
  const Letters pattern = oracle_folded(search->pattern, search);
  const size_t k = search->k < pattern.count ? (size_t)search->k : pattern.count;
  const bool editing = search->edits || search->typos;
  Bytes list = bytes_of("", 0);
  if (pattern.count)
    (editing ? list_stretches : list_windows)(search, text, pattern, k, &list);
  Candidate *matches = (void *)list.data;
  size_t count = list.size / sizeof *matches;
  if (search->words || search->novariant)
    count = keep_bounded(search, text, pattern, matches, count);
  if (editing || search->nooverlap)
    count = take_best_first(search, text.count, matches, count);

  const Rows rows = {allocate(count, sizeof(Row)), count};
  for (size_t i = 0; i < count; i++)
    rows.at[i] = row_of(search, text, matches[i]);
  free(list.data);
  free(text.at);
  free(pattern.at);
  return rows;
}

Bytes oracle_matched(const Case *search, Row row) {
  Bytes matched = bytes_of("", 0);
  for (size_t i = row.start; i < row.end; i++)
    bytes_add(&matched, search->text.data + i % search->text.size, 1);
  return matched;
}
