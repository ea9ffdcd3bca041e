// The scan for many edits: Myers's algorithm with text positions as the bits, as sassy has it, and
// with Ukkonen's cut-off.
//
// A step takes one letter of the word over 64 columns in each lane. A lane needs the carries of
// the lane before it, so it runs one row behind: the last lane has the first columns and the
// current row, and lane 0 has the last columns and hands its carries to the next strip.

#define LAST_LANE ((size_t)VEC_WORDS - 1)

typedef struct {
  Vec rises, falls, level, equal; // as in MyersWord, along a row
  Vec stays, shrinks, half_swap;  // each lane's carries, in bit 63; `stays` is "does not grow"
  Vec edge_gains, edge_losses;    // their sums: the distance in the column before the lane's
  Vec delayed[VEC_WORDS];         // see strip_stagger
} Wavefront;

static ALWAYS_INLINE VEC_TARGET Vec vec_and_not(Vec a, Vec b) {
  return vec_and(a, vec_not(b));
}

// Each word shifted up by one, with the top bit of the carry's word coming in.
static ALWAYS_INLINE VEC_TARGET Vec shift_in(Vec v, Vec carry) {
  return vec_or(vec_add_words(v, v), vec_shift_words(carry, 63));
}

// Marks where each letter stands in the text's last columns, read backward.
static ALWAYS_INLINE VEC_TARGET void strip_locate(const EditTable *table, const uint8_t *text,
                                                  size_t size, Places *places) {
  _Alignas(VEC_SIZE) uint8_t reversed[64 * VEC_WORDS];
  const size_t columns = smaller(size, sizeof reversed);
  UNROLL for (size_t at = 0; at < sizeof reversed; at += VEC_SIZE) {
    vec_store(reversed + at, vec_splat(0));
  }
  size_t at = 0;
  for (; at + 8 <= columns; at += 8)
    copy_reversed(reversed + at, text + size - at - 8);
  for (; at < columns; at++)
    reversed[at] = text[size - at - 1];

  Vec bytes[VEC_WORDS][VECS_IN_WORD];
  UNROLL for (size_t lane = 0; lane < VEC_WORDS; lane++) {
    UNROLL for (size_t v = 0; v < VECS_IN_WORD; v++) {
      bytes[lane][v] = vec_load(reversed + 64 * (LAST_LANE - lane) + v * VEC_SIZE);
    }
  }
  for (unsigned i = 0; i < table->letters; i++)
    letter_locate(bytes, VEC_WORDS, table->letter[i], table->mask[i], &places[i]);
}

// Given where the current row's letter stands, gives each lane that of its own row. A lane that is
// n rows behind gets it through the delays of 1, 2 and 4 steps that add up to n.
static ALWAYS_INLINE VEC_TARGET Vec strip_stagger(Wavefront *front, Vec equal) {
  UNROLL for (size_t delay = 1; delay < VEC_WORDS; delay *= 2) {
    uint64_t is_behind[VEC_WORDS];
    UNROLL for (size_t lane = 0; lane < VEC_WORDS; lane++) {
      is_behind[lane] = (LAST_LANE - lane) & delay ? UINT64_MAX : 0;
    }
    Vec *queue = front->delayed + delay;
    const Vec oldest = queue[0];
    UNROLL for (size_t i = 1; i < delay; i++) {
      queue[i - 1] = queue[i];
    }
    queue[delay - 1] = equal;
    equal = vec_xor(equal, vec_and(vec_xor(equal, oldest), vec_load_words(is_behind)));
  }
  return equal;
}

static ALWAYS_INLINE VEC_TARGET uint64_t first_word(Vec v) {
  uint64_t words[VEC_WORDS];
  vec_store_words(words, v);
  return words[0];
}

// As myers_step in match/myers.c. carry[i][row + LAST_LANE] comes in from the strip before, and
// carry[i][row] goes out.
static ALWAYS_INLINE VEC_TARGET void strip_step(Wavefront *front, Vec equal, uint64_t *carry[3],
                                                size_t row, bool swaps) {
  const Vec stays_in = vec_slide_words(front->stays, carry[0][row + LAST_LANE]);
  const Vec shrinks_in = vec_slide_words(front->shrinks, carry[1][row + LAST_LANE]);
  // Each step waits for the one before, so the terms are grouped to keep that chain short: all
  // that does not need `sum` comes first, and the carry, which is known last, is added last.
  const Vec rises = front->rises;
  const Vec sum =
      vec_add_words(vec_add_words(vec_and(equal, rises), rises), vec_shift_words(shrinks_in, 63));
  Vec given = equal; // cells that are level whatever the sum is
  if (swaps) {
    const Vec swap_in = vec_slide_words(front->half_swap, carry[2][row + LAST_LANE]);
    front->half_swap = vec_and_not(equal, front->level);
    given = vec_or(equal, vec_and(shift_in(front->half_swap, swap_in), front->equal));
    front->equal = equal;
    carry[2][row] = first_word(front->half_swap);
  }
  const Vec level = front->level = vec_or(vec_xor(sum, rises), vec_or(given, front->falls));
  front->stays = vec_and_not(vec_or(sum, vec_or(rises, given)), front->falls);
  front->shrinks = vec_or(vec_and_not(rises, sum), vec_and(rises, given));
  const Vec stays = shift_in(front->stays, stays_in);
  front->rises = vec_or(vec_and_not(stays, level), shift_in(front->shrinks, shrinks_in));
  front->falls = vec_and_not(level, stays);
  front->edge_gains = vec_add_words(front->edge_gains, vec_shift_words(vec_not(stays_in), 63));
  front->edge_losses = vec_add_words(front->edge_losses, vec_shift_words(shrinks_in, 63));
  carry[0][row] = first_word(front->stays);
  carry[1][row] = first_word(front->shrinks);
}

// The rows that the lanes stand at, in the order of their columns.
static ALWAYS_INLINE VEC_TARGET void strip_read(const Wavefront *front, size_t from, size_t to,
                                                StripWord *words) {
  uint64_t parts[4][VEC_WORDS];
  vec_store_words(parts[0], front->edge_gains);
  vec_store_words(parts[1], front->edge_losses);
  vec_store_words(parts[2], front->rises);
  vec_store_words(parts[3], front->falls);
  for (size_t word = from; word < to; word++) {
    const size_t lane = LAST_LANE - word;
    words[word] = (StripWord){parts[0][lane] - parts[1][lane], parts[2][lane], parts[3][lane]};
  }
}

// No cell of these words is below the result. Quarters give a bound that is near enough.
static ALWAYS_INLINE VEC_TARGET int64_t strip_lower_bound(const StripWord *words, size_t count) {
  int64_t least = INT64_MAX;
  for (const StripWord *word = words; word < words + count; word++) {
    int64_t distance = (int64_t)word->before;
    UNROLL for (unsigned shift = 0; shift < 64; shift += 16) {
      distance -= count_bits(word->falls >> shift & 0xFFFF);
      least = distance < least ? distance : least;
      distance += count_bits(word->rises >> shift & 0xFFFF);
    }
  }
  return least;
}

static ALWAYS_INLINE VEC_TARGET uint64_t distance_after(StripWord word) {
  return word.before + count_bits(word.rises) - count_bits(word.falls);
}

// Notes the edge's distance in a further row.
static ALWAYS_INLINE void edge_note(StripEdge *edge, size_t row, uint64_t distance, size_t near) {
  const size_t excess = distance > near ? (size_t)(distance - near) : 0;
  if (edge->rows + excess < row) { // a distance grows by one a row at most
    edge->live = row - excess;
  } else if (edge->live <= edge->gap_from || !edge->gap_to) {
    edge->gap_from = edge->live;
    edge->gap_to = row;
    edge->gap_distance = distance;
  }
  edge->rows = row;
}

// Makes up an edge that goes from one distance to another. Any will do that stays above k.
static ALWAYS_INLINE void edge_bridge(EditTable *table, size_t from_row, size_t rows, uint64_t from,
                                      uint64_t to) {
  for (size_t i = 0; i < 3; i++)
    memset(table->carries[i] + from_row, i ? 0 : 0xFF, rows * sizeof(uint64_t));
  memset(table->carries[to < from] + from_row, to < from ? 0xFF : 0,
         (size_t)(to < from ? from - to : to - from) * sizeof(uint64_t));
}

// Lanes that wait for their first row meet rows that agree with every byte, and so stay level.
static ALWAYS_INLINE VEC_TARGET void wavefront_start(Wavefront *front, uint64_t distance) {
  const Vec zero = vec_splat(0);
  front->rises = front->falls = front->equal = front->shrinks = front->half_swap = zero;
  front->level = front->stays = vec_not(zero);
  front->edge_gains = vec_splat_words(distance);
  front->edge_losses = zero;
  UNROLL for (size_t i = 0; i < VEC_WORDS; i++) {
    front->delayed[i] = vec_not(zero);
  }
}

// Vector by vector, where an assignment would become a slow copy of bytes.
static ALWAYS_INLINE VEC_TARGET void wavefront_copy(Wavefront *to, const Wavefront *from) {
  to->rises = from->rises;
  to->falls = from->falls;
  to->level = from->level;
  to->equal = from->equal;
  to->stays = from->stays;
  to->shrinks = from->shrinks;
  to->half_swap = from->half_swap;
  to->edge_gains = from->edge_gains;
  to->edge_losses = from->edge_losses;
  UNROLL for (size_t i = 0; i < VEC_WORDS; i++) {
    to->delayed[i] = from->delayed[i];
  }
}

static ALWAYS_INLINE VEC_TARGET void strip_steps(Wavefront *kept, const EditTable *table,
                                                 const Places *places, size_t from, size_t to,
                                                 bool swaps) {
  uint64_t *carry[3] = {table->carries[0] - LAST_LANE, table->carries[1] - LAST_LANE,
                        table->carries[2] - LAST_LANE};
  Wavefront front;
  wavefront_copy(&front, kept);
  for (const uint8_t *rows = table->rows; from < to; from++)
    strip_step(&front, strip_stagger(&front, vec_load_words(places[rows[from]].word)), carry, from,
               swaps);
  wavefront_copy(kept, &front);
}

// A function of its own, or the wavefront would not stay in registers.
static NEVER_INLINE VEC_TARGET void strip_run(Wavefront *front, const EditTable *table,
                                              const Places *places, size_t carried, size_t from,
                                              size_t to) {
  for (size_t row = larger(carried, from); row < to; row++) { // below its cut-off, an edge grows
    table->carries[0][row] = table->carries[1][row] = table->carries[2][row] = 0;
  }
  if (table->swaps)
    strip_steps(front, table, places, from, to, true);
  else
    strip_steps(front, table, places, from, to, false);
}

static ALWAYS_INLINE VEC_TARGET bool strip_fill(EditTable *table, const Places *places,
                                                size_t words, StripWord *last_row) {
  enum { FEWEST_STEPS = 12, MOST_STEPS = 48 }; // between two looks at the distances
  const size_t near = table->k + 2;            // a swap can step over a row or a column
  const StripEdge before = table->edge;
  StripEdge *edge = &table->edge;
  *edge = (StripEdge){0};
  Wavefront front;
  wavefront_start(&front, 0);
  // The last steps finish the lanes one by one.
  for (size_t step = 0, pause = 2 * near + LAST_LANE; step < table->length + words - 1;) {
    pause = smaller(pause, larger(table->length, step + 1));
    strip_run(&front, table, places, before.rows, step, pause);
    step = pause;
    pause += MOST_STEPS;
    if (step >= table->length) {
      strip_read(&front, step - table->length, step - table->length + 1, last_row);
      continue;
    }
    strip_read(&front, words - 1, words, last_row);
    const uint64_t distance = distance_after(last_row[words - 1]);
    edge_note(edge, step - LAST_LANE, distance, near);
    const bool in_gap = step >= before.gap_from && pause < before.gap_to;
    if (step < before.live && !in_gap)
      continue;
    strip_read(&front, 0, words, last_row);
    const int64_t slack = (int64_t)near - strip_lower_bound(last_row, words);
    const size_t gap = before.gap_to - step;
    if (slack >= 0) {
      pause = step + FEWEST_STEPS + larger((size_t)slack, step / 8);
    } else if (step >= before.live) {
      return false;
    } else if (distance <= before.gap_distance + gap && before.gap_distance <= distance + gap) {
      edge_bridge(table, edge->rows, gap, distance, before.gap_distance);
      edge->rows += gap - 1;
      edge_note(edge, edge->rows + 1, before.gap_distance, near);
      wavefront_start(&front, before.gap_distance);
      step = before.gap_to;
      pause = step + MOST_STEPS;
    }
  }
  edge_note(edge, table->length, distance_after(last_row[words - 1]), near);
  return true;
}

static VEC_TARGET bool kernel_fill_strip(EditTable *table, const uint8_t *text, size_t size,
                                         StripWord last_row[VEC_WORDS_MAX]) {
  Places places[256];
  strip_locate(table, text, size, places);
  const size_t words = smaller((size + 63) / 64, VEC_WORDS);
  return strip_fill(table, places, words, last_row);
}
