// The scan for many edits: Myers's algorithm with text positions as the bits, as sassy has it, and
// with Ukkonen's cut-off.
//
// A step takes one letter of the word over 64 columns in each lane. A lane needs the carries of
// the lane before it, so it runs one row behind: the last lane has the first columns and the
// current row, and lane 0 has the last columns and hands its carries to the next strip.

#define LAST_LANE ((size_t)VEC_WORDS - 1)

typedef struct {
  Vec rises, falls, level, equal; // as in MyersWord, along a row
  Vec grows, shrinks, half_swap;  // each lane's carries, in bit 63
  Vec edge_gains, edge_losses;    // their sums: the distance in the column before the lane's
  Vec delayed[VEC_WORDS];         // see strip_stagger
} Wavefront;

static ALWAYS_INLINE VEC_TARGET Vec vec_not(Vec v) {
  return vec_xor(v, vec_splat(0xFF));
}

// Each word shifted up by one, with the top bit of the carry's word coming in.
static ALWAYS_INLINE VEC_TARGET Vec shift_in(Vec v, Vec carry) {
  return vec_or(vec_add_words(v, v), vec_shift_words(carry, 63));
}

// Marks where each letter stands in the text's last columns, read backward.
static ALWAYS_INLINE VEC_TARGET void strip_locate(const EditTable *table, const uint8_t *text,
                                                  size_t size, uint64_t places[][VEC_WORDS]) {
  _Alignas(VEC_SIZE) uint8_t reversed[64 * VEC_WORDS];
  const size_t columns = smaller(size, sizeof reversed);
  for (size_t at = columns / VEC_SIZE * VEC_SIZE; at < sizeof reversed; at += VEC_SIZE)
    vec_store(reversed + at, vec_splat(0));
  size_t at = 0;
  for (; at + 8 <= columns; at += 8)
    copy_reversed(reversed + at, text + size - at - 8);
  for (; at < columns; at++)
    reversed[at] = text[size - at - 1];

  Vec bytes[VEC_WORDS][VECS_IN_WORD];
  UNROLL for (size_t lane = 0; lane < VEC_WORDS; lane++) {
    edits_load(reversed + 64 * (LAST_LANE - lane), 64, 0, bytes[lane]);
  }
  for (unsigned i = 0; i < table->letters; i++)
    letter_locate(bytes, VEC_WORDS, table->letter[i], table->mask[i], places[i]);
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
  const Vec grows_in = vec_slide_words(front->grows, carry[0][row + LAST_LANE]);
  const Vec shrinks_in = vec_slide_words(front->shrinks, carry[1][row + LAST_LANE]);
  const Vec seeds = vec_or(equal, vec_shift_words(shrinks_in, 63));
  const Vec sum = vec_add_words(vec_and(seeds, front->rises), front->rises);
  Vec level = vec_or(vec_xor(sum, front->rises), vec_or(seeds, front->falls));
  if (swaps) {
    const Vec swap_in = vec_slide_words(front->half_swap, carry[2][row + LAST_LANE]);
    front->half_swap = vec_and(vec_not(front->level), equal);
    level = vec_or(level, vec_and(shift_in(front->half_swap, swap_in), front->equal));
    front->level = level;
    front->equal = equal;
    carry[2][row] = first_word(front->half_swap);
  }
  front->grows = vec_or(front->falls, vec_not(vec_or(level, front->rises)));
  front->shrinks = vec_and(level, front->rises);
  const Vec grows = shift_in(front->grows, grows_in);
  front->rises = vec_or(shift_in(front->shrinks, shrinks_in), vec_not(vec_or(level, grows)));
  front->falls = vec_and(grows, level);
  front->edge_gains = vec_add_words(front->edge_gains, vec_shift_words(grows_in, 63));
  front->edge_losses = vec_add_words(front->edge_losses, vec_shift_words(shrinks_in, 63));
  carry[0][row] = first_word(front->grows);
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

// Notes how far down the edge may be within `near`, given the last word as it is after `rows` rows.
static ALWAYS_INLINE VEC_TARGET void strip_note_edge(EditTable *table, StripWord last, size_t rows,
                                                     size_t near) {
  const uint64_t edge = last.before + count_bits(last.rises) - count_bits(last.falls);
  // A distance grows by one a row at most.
  const size_t excess = edge > near ? (size_t)(edge - near) : 0;
  if (table->carried + excess < rows)
    table->live = rows - excess;
  table->carried = rows;
}

static ALWAYS_INLINE VEC_TARGET bool strip_fill(EditTable *table, uint64_t places[][VEC_WORDS],
                                                size_t words, bool swaps, StripWord *last_row) {
  enum { FEWEST_STEPS = 12 };       // between two looks at the distances
  const size_t near = table->k + 2; // a swap can step over a row or a column
  const size_t live = table->live;
  size_t carried = table->carried;
  table->carried = table->live = 0;
  uint64_t *carry[3] = {table->carries[0] - LAST_LANE, table->carries[1] - LAST_LANE,
                        table->carries[2] - LAST_LANE};
  // Rows above the first agree with every byte, so the lanes that wait there stay at distance 0.
  const Vec zero = vec_splat(0);
  Wavefront front = {zero, zero, vec_not(zero), zero, zero, zero, zero, zero, zero, {zero}};
  UNROLL for (size_t i = 0; i < VEC_WORDS; i++) {
    front.delayed[i] = vec_not(zero);
  }
  const size_t steps = table->length + words - 1;
  for (size_t step = 0, pause = 2 * near + LAST_LANE; step < steps;) {
    pause = smaller(pause, larger(table->length, step + 1));
    for (; carried < pause; carried++) { // below the cut-off, the edge is taken to grow
      table->carries[0][carried] = UINT64_MAX;
      table->carries[1][carried] = table->carries[2][carried] = 0;
    }
    for (const uint8_t *rows = table->rows; step < pause; step++)
      strip_step(&front, strip_stagger(&front, vec_load_words(places[rows[step]])), carry, step,
                 swaps);
    if (step >= table->length) {
      strip_read(&front, step - table->length, step - table->length + 1, last_row);
      pause = steps;
      continue;
    }
    strip_read(&front, 0, words, last_row);
    strip_note_edge(table, last_row[words - 1], step - (words - 1), near);
    const int64_t slack = (int64_t)near - strip_lower_bound(last_row, words);
    if (slack < 0 && step >= live)
      return false;
    pause = step + FEWEST_STEPS + (slack > 0 ? (size_t)slack : 0);
  }
  strip_note_edge(table, last_row[words - 1], table->length, near);
  return true;
}

static VEC_TARGET bool kernel_fill_strip(EditTable *table, const uint8_t *text, size_t size,
                                         StripWord last_row[VEC_WORDS_MAX]) {
  _Alignas(VEC_SIZE) uint64_t places[256][VEC_WORDS];
  strip_locate(table, text, size, places);
  const size_t words = smaller((size + 63) / 64, VEC_WORDS);
  if (table->swaps)
    return strip_fill(table, places, words, true, last_row);
  return strip_fill(table, places, words, false, last_row);
}
